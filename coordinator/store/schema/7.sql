-- Format 7: experiments that tune an algorithm.

CREATE TABLE races (
  experiment_id INTEGER PRIMARY KEY REFERENCES experiments,
  grid BLOB NOT NULL,       -- A v1.Grid with a tuning, and with the digest of each instance.
  algorithm BLOB NOT NULL,  -- A v1.Algorithm, as it was when the race began.
  state TEXT NOT NULL,      -- open, stopped or over
  winner TEXT,              -- Its parameters, once the race is over.
  token INTEGER NOT NULL    -- Random, and drawn again whenever the race must be read afresh.
);

-- Each is counted from the start of the race, and is larger than those before it.
CREATE TABLE race_budgets (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  runs INTEGER NOT NULL,
  cpu_ms REAL,
  parallel INTEGER NOT NULL,
  PRIMARY KEY (experiment_id, runs)
) WITHOUT ROWID;

-- The runs that a race has started, in order from 0. Those on its test instances are not here.
CREATE TABLE race_runs (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  number INTEGER NOT NULL,
  round INTEGER NOT NULL,
  block INTEGER NOT NULL,
  run_id INTEGER NOT NULL,
  PRIMARY KEY (experiment_id, number)
) WITHOUT ROWID;
