-- Format 2: the algorithms that are not built in, as they were first announced.

CREATE TABLE solvers (
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  definition BLOB NOT NULL,  -- a flowgrid.v1.Algorithm
  PRIMARY KEY (name, version)
);
