-- Campaigns and sweeps are rows of runs too. A sweep's runs or campaigns are its children.
ALTER TABLE runs ADD COLUMN kind TEXT NOT NULL DEFAULT 'run'; -- run, campaign or sweep
ALTER TABLE runs ADD COLUMN parent_id TEXT REFERENCES runs ON DELETE CASCADE;
-- When its owner took it, in milliseconds since 1970. After a restart, another process may have the same pid.
ALTER TABLE runs ADD COLUMN claimed_at INTEGER NOT NULL DEFAULT 0;
-- Trials of a campaign, or children of a sweep.
ALTER TABLE runs ADD COLUMN planned INTEGER;
ALTER TABLE runs ADD COLUMN finished INTEGER NOT NULL DEFAULT 0;

CREATE INDEX runs_by_parent ON runs (parent_id) WHERE parent_id IS NOT NULL;
CREATE INDEX runs_going ON runs (owner_host) WHERE status IN ('running', 'queued');

-- A campaign's survey of its fault-free run, or a sweep's points.
CREATE TABLE plans (
  run_id TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  plan TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE trials (
  run_id TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
  number INTEGER NOT NULL,
  site TEXT NOT NULL,
  outcome TEXT NOT NULL,
  trial TEXT NOT NULL, -- JSON
  PRIMARY KEY (run_id, number)
) STRICT, WITHOUT ROWID;

CREATE INDEX trials_by_outcome ON trials (run_id, outcome, number, site);

-- Counts of trials, kept in step with them, so that a campaign opens without reading its trials.
CREATE TABLE tallies (
  run_id TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
  dimension TEXT NOT NULL,
  site TEXT NOT NULL,
  key TEXT NOT NULL,
  outcome TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (run_id, dimension, site, key, outcome)
) STRICT, WITHOUT ROWID;
