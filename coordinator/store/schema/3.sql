-- Format 3: bulk changes in slices, what external solvers printed, and sick workers.

-- The writer now keeps `progress` and `cells.best` itself, once for each transaction.
DROP TRIGGER count_new_run;
DROP TRIGGER count_changed_run;
DROP TRIGGER track_best;

-- The highest id of each table that readers may see. A submission writes its rows above these, in
-- many transactions, and its last one lifts the limits again.
CREATE TABLE visible (
  experiments INTEGER NOT NULL DEFAULT 9223372036854775807,
  instances INTEGER NOT NULL DEFAULT 9223372036854775807,
  members INTEGER NOT NULL DEFAULT 9223372036854775807,
  cells INTEGER NOT NULL DEFAULT 9223372036854775807,
  queues INTEGER NOT NULL DEFAULT 9223372036854775807,
  variants INTEGER NOT NULL DEFAULT 9223372036854775807,
  runs INTEGER NOT NULL DEFAULT 9223372036854775807
);
INSERT INTO visible DEFAULT VALUES;

-- 'cancel', 'retry' or 'delete' while that is under way. The next start finishes it, if need be.
ALTER TABLE experiments ADD COLUMN sweep TEXT;

ALTER TABLE runs ADD COLUMN ending TEXT;
ALTER TABLE runs ADD COLUMN overtime_ms REAL;

CREATE TABLE logs (
  run_id INTEGER PRIMARY KEY REFERENCES runs,
  out BLOB NOT NULL,
  err BLOB NOT NULL
);

-- Totals over the done runs that have an ending. An optimal run has lost nothing, so it counts
-- neither as stopped, nor as cut, nor as unread.
CREATE TABLE endings (
  variant_id INTEGER PRIMARY KEY REFERENCES variants,
  runs INTEGER NOT NULL,
  stopped INTEGER NOT NULL,
  fewest_schedules INTEGER,  -- of a stopped run
  most_schedules INTEGER,
  cut INTEGER NOT NULL,
  unread INTEGER NOT NULL,
  budget_cpu_ms REAL NOT NULL,
  late_ms REAL NOT NULL  -- from the end of the budget to an answer that counted
);

-- Earlier formats killed an external solver at its budget. Only a built-in search has a stop step.
UPDATE runs SET ending = 'stopped'
WHERE status = 'done' AND stop_step = 0 AND cpu_ms >= budget_cpu_ms
  AND queue_id IN (SELECT queues.id FROM queues
                   JOIN solvers ON solvers.name = algorithm AND solvers.version = queues.version);
INSERT INTO endings
SELECT variant_id, count(*), count(*), min(iterations), max(iterations), 0, 0, total(budget_cpu_ms), 0
FROM runs WHERE ending IS NOT NULL AND NOT optimal GROUP BY variant_id;

-- The runs that failed on a worker, and were then done elsewhere.
CREATE TABLE worker_faults (
  queue_id INTEGER NOT NULL REFERENCES queues,
  worker TEXT NOT NULL,
  runs INTEGER NOT NULL,
  cause TEXT NOT NULL,
  sick INTEGER NOT NULL,
  PRIMARY KEY (queue_id, worker)
);

-- What to tell a program that finds the database locked. The coordinator with the lock wrote it.
CREATE TABLE lock_advice (advice TEXT NOT NULL);
INSERT INTO lock_advice VALUES ('');

DROP VIEW rpd;
DROP VIEW results;
DROP VIEW private_runs;

-- Every run with all that is known of it. Private, like the tables.
CREATE VIEW private_runs AS
SELECT
  runs.id AS run_id, experiments.name AS experiment, members.name AS instance,
  instances.jobs, instances.stages, members.tags,
  cells.shop, cells.objective,
  CASE WHEN cells.objective = 'makespan-tardy' THEN cells.lambda END AS lambda,
  queues.algorithm, variants.params, variants.label AS variant, nullif(runs.seed, -1) AS seed,
  runs.status, runs.value, runs.makespan, runs.total_completion, runs.tardy_jobs, runs.sequence,
  runs.cpu_ms, runs.wall_ms, runs.iterations, workers.name AS worker, runs.error,
  cells.setups, runs.job_order, queues.version, runs.budget_cpu_ms, runs.budget_iterations,
  runs.lower_bound, runs.optimal,
  100 * (runs.value - runs.lower_bound) / nullif(runs.lower_bound, 0) AS gap,
  ifnull(cells.reference, cells.best) AS best,
  runs.value - ifnull(cells.reference, cells.best) AS deviation,
  100 * (runs.value - ifnull(cells.reference, cells.best))
      / nullif(ifnull(cells.reference, cells.best), 0) AS rpd,
  runs.queue_id, runs.variant_id, runs.cell_id, cells.lower_bound AS cell_bound,
  instances.digest, runs.operations, runs.trace, runs.stop_step, runs.losses,
  runs.ending, runs.overtime_ms
FROM runs
JOIN variants ON variants.id = runs.variant_id
JOIN queues ON queues.id = variants.queue_id
JOIN experiments ON experiments.id = queues.experiment_id
JOIN cells ON cells.id = runs.cell_id
JOIN members ON members.id = cells.member_id
JOIN instances ON instances.id = members.instance_id
LEFT JOIN workers ON workers.id = runs.worker_id
WHERE +runs.id <= (SELECT runs FROM visible) AND experiments.sweep IS NOT 'delete';

CREATE VIEW results AS
SELECT
  run_id, experiment, instance, jobs, stages, tags, shop, objective, lambda, algorithm, params,
  variant, seed, status, value, makespan, total_completion, tardy_jobs, sequence, cpu_ms, wall_ms,
  iterations, worker, error,
  setups, job_order, version, budget_cpu_ms, budget_iterations, lower_bound, optimal, gap,
  operations, trace, ending, overtime_ms
FROM private_runs;

CREATE VIEW rpd AS
SELECT
  run_id, experiment, instance, jobs, stages, tags, shop, objective, lambda, algorithm, params,
  variant, seed, status, value, makespan, total_completion, tardy_jobs, sequence, cpu_ms, wall_ms,
  iterations, worker, error,
  setups, job_order, version, budget_cpu_ms, budget_iterations, lower_bound, optimal, gap,
  operations, trace, best, deviation, rpd, ending, overtime_ms
FROM private_runs
WHERE status = 'done';
