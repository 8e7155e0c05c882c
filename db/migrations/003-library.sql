ALTER TABLE runs ADD COLUMN tags TEXT NOT NULL DEFAULT ''; -- one a line
ALTER TABLE runs ADD COLUMN note TEXT NOT NULL DEFAULT '';

-- All that the library lists, searches and sorts by, so that none of those reads the experiments.
CREATE INDEX runs_listed ON runs (
  created_at, id, name, status, outcome, workload, cores, schemes, faults, cycles, kind, planned, finished, tags, note,
  parent_id, deleted_at
) WHERE deleted_at IS NULL AND parent_id IS NULL;

CREATE TABLE comparisons (
  name TEXT PRIMARY KEY,
  saved_at TEXT NOT NULL, -- ISO 8601, UTC
  run_ids TEXT NOT NULL -- JSON; the first is the baseline
) STRICT;

-- The latest findings of each study, quick and in full.
CREATE TABLE studies (
  study TEXT NOT NULL,
  is_quick INTEGER NOT NULL,
  finished_at TEXT NOT NULL, -- ISO 8601, UTC
  host_seconds REAL NOT NULL,
  result TEXT NOT NULL, -- JSON
  PRIMARY KEY (study, is_quick)
) STRICT;
