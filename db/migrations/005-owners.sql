-- The open library that has the work, which names its heartbeat file. NULL for work that 0.1.0 took, or a bundle brought.
ALTER TABLE runs ADD COLUMN owner_id TEXT;
-- Names the set of processes among which owner_pid means something: one boot of one host, or one container.
ALTER TABLE runs ADD COLUMN owner_pid_space TEXT;
-- The status that the work had when it was found without a live owner. An owner that was only asleep puts it back.
ALTER TABLE runs ADD COLUMN lapsed_status TEXT;

CREATE INDEX runs_lapsed ON runs (owner_id) WHERE lapsed_status IS NOT NULL;

-- The output and files of a result that is too long for one JSON text, in pieces. The result has a note in their places.
CREATE TABLE result_pieces (
  run_id TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
  number INTEGER NOT NULL,
  place TEXT NOT NULL, -- output, outputBase64, reference, referenceBase64, or the number of a written file
  piece TEXT NOT NULL, -- a JSON string
  PRIMARY KEY (run_id, number)
) STRICT;
