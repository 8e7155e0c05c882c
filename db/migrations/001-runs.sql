-- Programs and their inputs, stored once however many runs use them.
CREATE TABLE blobs (
  digest TEXT PRIMARY KEY, -- SHA-256, in hex
  bytes BLOB NOT NULL
) STRICT;

CREATE TABLE runs (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  created_at TEXT NOT NULL, -- ISO 8601, UTC
  deleted_at TEXT,
  status TEXT NOT NULL, -- running, done, cancelled, failed or interrupted
  -- Who is running it, so that a run whose application died can be told from one going in another process.
  owner_host TEXT NOT NULL,
  owner_pid INTEGER NOT NULL,
  simulator_version TEXT NOT NULL,
  inputs_digest TEXT NOT NULL,
  -- Copied out of the experiment and the result, for listing and searching.
  workload TEXT NOT NULL,
  cores INTEGER NOT NULL,
  schemes TEXT NOT NULL, -- ids, separated by spaces
  faults INTEGER NOT NULL,
  outcome TEXT,
  cycles INTEGER,
  host_seconds REAL,
  error TEXT,
  experiment TEXT NOT NULL -- JSON, with every default filled in
) STRICT;

CREATE INDEX runs_by_age ON runs (created_at);

CREATE TABLE results (
  run_id TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  result TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE inputs (
  run_id TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL, -- 0 is the program, 1 its standard input, and the rest are its files
  name TEXT NOT NULL,
  digest TEXT NOT NULL REFERENCES blobs,
  PRIMARY KEY (run_id, position)
) STRICT;
