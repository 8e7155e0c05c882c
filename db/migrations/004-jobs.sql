-- Campaigns and sweeps that were handed to a cluster. Until they are collected, their status is 'submitted'.
CREATE TABLE jobs (
  run_id TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  folder TEXT NOT NULL, -- where it was last seen
  digest TEXT NOT NULL, -- of its job.json, which every result repeats
  options TEXT NOT NULL, -- JSON; the words that were last given to sbatch
  was_submitted INTEGER NOT NULL -- 0 for a folder that was only written
) STRICT;
