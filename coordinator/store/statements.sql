-- Every statement of the store, each under the name by which Database runs it.

-- name: begin
BEGIN IMMEDIATE;
-- name: begin_read
BEGIN;
-- name: commit
COMMIT;
-- name: rollback
ROLLBACK;

-- name: format
SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)
FROM pragma_application_id, pragma_user_version;

-- name: find_experiment
SELECT id FROM experiments WHERE name = ?;
-- name: list_experiments
SELECT id, name, paused FROM experiments ORDER BY id;
-- name: put_experiment
INSERT INTO experiments (name) VALUES (?) ON CONFLICT DO UPDATE SET name = name RETURNING id;
-- name: add_submission
INSERT INTO submissions (experiment_id, submitted_at, flowgrid_version, grid)
VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?);

-- name: find_instance
SELECT digest, jobs, stages, parallel_machines, skips, release_dates, due_dates, id
FROM instances WHERE digest = ?;
-- name: list_members
SELECT digest, jobs, stages, parallel_machines, skips, release_dates, due_dates, name
FROM members JOIN instances ON instances.id = instance_id WHERE experiment_id = ?;
-- name: add_instance
INSERT INTO instances (digest, jobs, stages, parallel_machines, skips, release_dates, due_dates)
VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id;
-- name: add_instance_part
INSERT INTO instance_parts VALUES (?, ?, ?);
-- name: read_instance_part
SELECT bytes, (SELECT count(*) FROM instance_parts WHERE instance_id = instances.id)
FROM instances JOIN instance_parts ON instance_id = instances.id WHERE digest = ? AND part = ?;
-- name: put_member
INSERT INTO members (experiment_id, instance_id, name, tags)
SELECT ?1, id, ?3, ?4 FROM instances WHERE digest = ?2
ON CONFLICT DO UPDATE SET name = ?3, tags = ?4 RETURNING id;
-- name: put_cell
INSERT INTO cells (member_id, shop, objective, lambda, setups, reference) VALUES (?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET reference = excluded.reference RETURNING id;

-- name: put_queue
INSERT INTO queues (experiment_id, algorithm, version) VALUES (?, ?, ?)
ON CONFLICT DO UPDATE SET version = version RETURNING id;
-- name: list_queues
SELECT queues.id, experiment_id, name, algorithm, version, paused
FROM queues JOIN experiments ON experiments.id = experiment_id;
-- name: list_variants
SELECT variants.id, algorithm, version, params, budget_kind, budget_rule, given_label, label
FROM variants JOIN queues ON queues.id = queue_id WHERE experiment_id = ? ORDER BY variants.id;
-- name: put_variant
INSERT INTO variants (id, queue_id, params, budget_kind, budget_rule, given_label, label)
VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET given_label = excluded.given_label, label = excluded.label RETURNING id;

-- name: add_run
INSERT OR IGNORE INTO runs
  (queue_id, variant_id, cell_id, job_order, seed, budget_cpu_ms, budget_iterations)
VALUES (?, ?, ?, ?, ?, ?, ?);
-- name: list_seeds_of_variant
SELECT shop, objective, lambda, setups, job_order, digest, seed
FROM runs
JOIN cells ON cells.id = cell_id
JOIN members ON members.id = member_id
JOIN instances ON instances.id = instance_id
WHERE variant_id = ?;

-- name: put_worker
INSERT INTO workers (name, cpu_model, slots, flowgrid_version) VALUES (?, ?, ?, ?)
ON CONFLICT DO UPDATE SET slots = slots RETURNING id;

-- name: list_solvers
SELECT definition FROM solvers ORDER BY name, version DESC;
-- name: add_solver
INSERT INTO solvers VALUES (?, ?, ?);

-- name: list_pending_runs
SELECT id FROM runs INDEXED BY unfinished_runs
WHERE queue_id = ? AND id > ? AND finished_at IS NULL AND status = 'pending' ORDER BY id LIMIT ?;
-- name: read_run
SELECT shop, objective, lambda, setups, job_order, digest, algorithm, version, params, seed,
       budget_cpu_ms, budget_iterations, status, queue_id, variant_id, jobs * stages,
       cell_id, cell_bound, losses
FROM private_runs WHERE run_id = ?;
-- name: read_result
SELECT experiment, instance, variant, sequence, operations, value, lower_bound, optimal, cpu_ms,
       wall_ms, iterations, stop_step, trace
FROM private_runs WHERE run_id = ?;
-- name: lease_run
UPDATE runs SET status = 'running', worker_id = ?2 WHERE id = ?1 AND finished_at IS NULL;
-- name: release_run
UPDATE runs SET status = 'pending', worker_id = NULL WHERE id = ? AND status = 'running';
-- name: set_losses
UPDATE runs SET losses = ?2 WHERE id = ?1;
-- name: release_all_runs
UPDATE runs INDEXED BY unfinished_runs SET status = 'pending', worker_id = NULL,
                                           losses = losses + ?
WHERE finished_at IS NULL AND status = 'running'
  AND queue_id IN (SELECT queue_id FROM progress WHERE status = 'running' AND runs > 0);
-- name: finish_run
UPDATE runs
SET status = 'done', finished_at = strftime('%s'), worker_id = ?2, value = ?3, makespan = ?4,
    total_completion = ?5, tardy_jobs = ?6, sequence = ?7, operations = ?8, lower_bound = ?9,
    optimal = ?10, cpu_ms = ?11, wall_ms = ?12, iterations = ?13, stop_step = ?14, trace = ?15
WHERE id = ?1 AND finished_at IS NULL;
-- name: bound_cell
UPDATE cells SET lower_bound = ?2 WHERE id = ?1;
-- name: reject_run
UPDATE runs SET status = ?3, finished_at = strftime('%s'), worker_id = ?2, error = ?4
WHERE id = ?1 AND finished_at IS NULL;

-- name: pause_experiment
UPDATE experiments SET paused = ?2 WHERE id = ?1;
-- name: count_pending_runs
SELECT total(runs) FROM progress JOIN queues ON queues.id = queue_id
WHERE experiment_id = ? AND status = 'pending';
-- name: cancel_runs
UPDATE runs SET status = 'cancelled', finished_at = strftime('%s'), worker_id = NULL
WHERE finished_at IS NULL AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: retry_runs
UPDATE runs SET status = 'pending', finished_at = NULL, worker_id = NULL, error = NULL, losses = 0
WHERE status IN ('failed', 'invalid', 'cancelled')
  AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: delete_runs
DELETE FROM runs WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: delete_progress
DELETE FROM progress WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: delete_variants
DELETE FROM variants WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: delete_queues
DELETE FROM queues WHERE experiment_id = ?;
-- name: delete_cells
DELETE FROM cells WHERE member_id IN (SELECT id FROM members WHERE experiment_id = ?);
-- name: delete_members
DELETE FROM members WHERE experiment_id = ?;
-- name: delete_submissions
DELETE FROM submissions WHERE experiment_id = ?;
-- name: delete_experiment
DELETE FROM experiments WHERE id = ?;
-- name: delete_unused_parts
DELETE FROM instance_parts WHERE instance_id NOT IN (SELECT instance_id FROM members);
-- name: delete_unused_instances
DELETE FROM instances WHERE id NOT IN (SELECT instance_id FROM members);
-- name: copy_to
VACUUM INTO ?;

-- name: read_progress
SELECT queue_id, status, timed, runs, budget_cpu_ms, cpu_ms, algorithm, version
FROM progress JOIN queues ON queues.id = queue_id WHERE experiment_id = ?;
-- name: list_errors
SELECT run_id, variant, instance, status, error FROM private_runs
WHERE run_id IN (
  SELECT id FROM runs INDEXED BY faulty_runs
  WHERE error IS NOT NULL AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?) LIMIT ?)
ORDER BY run_id;

-- name: last_run_id
SELECT ifnull(max(id), 0) FROM runs;
-- name: list_runs
SELECT
  run_id, experiment, instance, jobs, stages, tags, shop, objective, lambda, algorithm, params,
  variant, seed, status, value, makespan, total_completion, tardy_jobs, sequence, cpu_ms, wall_ms,
  iterations, worker, error,
  setups, job_order, version, budget_cpu_ms, budget_iterations, lower_bound, optimal, gap,
  operations, trace, best, deviation, rpd
FROM private_runs WHERE +experiment = ? AND run_id > ? AND run_id <= ? ORDER BY run_id;

-- name: list_cells
SELECT shop, objective, lambda, setups, 'permutation', cells.id, members.name, jobs, stages, tags,
       reference, best
FROM members
JOIN cells ON member_id = members.id
JOIN instances ON instances.id = instance_id
WHERE experiment_id = ? ORDER BY members.id;
-- name: scan_runs
SELECT id, variant_id, cell_id, job_order, status, value, cpu_ms, lower_bound
FROM runs NOT INDEXED WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: list_traces
SELECT others.trace FROM runs JOIN runs AS others USING (variant_id, cell_id, job_order)
WHERE runs.id = ? AND others.trace IS NOT NULL LIMIT 10;
-- name: list_grids
SELECT min(submitted_at), flowgrid_version, grid FROM submissions
WHERE experiment_id = ? GROUP BY grid, flowgrid_version ORDER BY max(id) DESC LIMIT 10;
-- name: list_machines
SELECT cpu_model, slots, flowgrid_version, count(DISTINCT worker_id), count(*), total(cpu_ms),
       total(wall_ms)
FROM runs NOT INDEXED JOIN workers ON workers.id = worker_id
WHERE status = 'done' AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?)
GROUP BY 1, 2, 3;

-- name: spool_create
CREATE TABLE IF NOT EXISTS spool (digest TEXT PRIMARY KEY, document BLOB NOT NULL);
-- name: spool_put
INSERT OR IGNORE INTO spool VALUES (?, ?);
-- name: spool_get
SELECT document FROM spool WHERE digest = ?;
