-- Format 6: the relative deviation index, benchmark instances with due dates added, and names.

-- Of the done runs. The writer keeps it, as it keeps `best`.
ALTER TABLE cells ADD COLUMN worst REAL;
UPDATE cells SET worst = found.value
FROM (SELECT cell_id, max(value) AS value FROM runs WHERE status = 'done' GROUP BY cell_id) AS found
WHERE cells.id = found.cell_id;

-- GridInstance.digest_without_due_dates, if a grid gave it.
ALTER TABLE members ADD COLUMN digest_without_due_dates TEXT;
-- What a grid calls the jobs and the stages, with a line for each. Empty if it gave no names.
ALTER TABLE members ADD COLUMN job_names TEXT NOT NULL DEFAULT '';
ALTER TABLE members ADD COLUMN stage_names TEXT NOT NULL DEFAULT '';

DROP VIEW rpd;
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
  runs.ending, runs.overtime_ms, cells.worst,
  CASE WHEN runs.value <= min(ifnull(cells.reference, cells.best), cells.best) * (1 + 1e-13) THEN 0.0
       ELSE 100 * (runs.value - min(ifnull(cells.reference, cells.best), cells.best))
                / (cells.worst - min(ifnull(cells.reference, cells.best), cells.best)) END AS rdi
FROM runs
JOIN variants ON variants.id = runs.variant_id
JOIN queues ON queues.id = variants.queue_id
JOIN experiments ON experiments.id = queues.experiment_id
JOIN cells ON cells.id = runs.cell_id
JOIN members ON members.id = cells.member_id
JOIN instances ON instances.id = members.instance_id
LEFT JOIN workers ON workers.id = runs.worker_id
WHERE +runs.id <= (SELECT runs FROM visible) AND experiments.sweep IS NOT 'delete';

CREATE VIEW rpd AS
SELECT
  run_id, experiment, instance, jobs, stages, tags, shop, objective, lambda, algorithm, params,
  variant, seed, status, value, makespan, total_completion, tardy_jobs, sequence, cpu_ms, wall_ms,
  iterations, worker, error,
  setups, job_order, version, budget_cpu_ms, budget_iterations, lower_bound, optimal, gap,
  operations, trace, best, deviation, rpd, ending, overtime_ms, worst, rdi
FROM private_runs
WHERE status = 'done';
