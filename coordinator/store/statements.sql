-- The statements of the store, each under the name by which Database runs it. edits.sql and
-- races.sql have more.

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

-- name: wait_for_readers
PRAGMA busy_timeout = 5000;
-- name: checkpoint
PRAGMA wal_checkpoint(TRUNCATE);
-- name: read_lock_advice
SELECT advice FROM lock_advice;
-- name: set_lock_advice
UPDATE lock_advice SET advice = ?;

-- name: find_experiment
SELECT id FROM experiments, visible WHERE name = ? AND id <= experiments AND sweep IS NOT 'delete';
-- name: list_experiments
SELECT id, name, paused, sweep FROM experiments, visible
WHERE id <= experiments AND sweep IS NOT 'delete' ORDER BY id;
-- name: find_instance
SELECT digest, jobs, stages, parallel_machines, skips, release_dates, due_dates, id
FROM instances, visible WHERE digest = ? AND id <= instances;
-- name: list_members
SELECT digest, jobs, stages, parallel_machines, skips, release_dates, due_dates, name
FROM members JOIN instances ON instances.id = instance_id
WHERE experiment_id = ? AND +members.id <= (SELECT members FROM visible);
-- name: list_member_objectives
SELECT DISTINCT digest, objective
FROM members JOIN instances ON instances.id = instance_id JOIN cells ON member_id = members.id
WHERE experiment_id = ? AND +cells.id <= (SELECT cells FROM visible);
-- name: read_names_of_cell
SELECT job_names, stage_names FROM cells JOIN members ON members.id = member_id WHERE cells.id = ?;
-- name: read_instance_part
SELECT bytes, (SELECT count(*) FROM instance_parts WHERE instance_id = instances.id)
FROM instances JOIN instance_parts ON instance_id = instances.id WHERE digest = ? AND part = ?;
-- name: list_queues
SELECT queues.id, experiment_id, name, algorithm, version, paused, sweep IS NOT NULL
FROM queues JOIN experiments ON experiments.id = experiment_id
WHERE +queues.id <= (SELECT queues FROM visible);
-- name: list_variants
SELECT variants.id, algorithm, version, params, budget_kind, budget_rule, given_label, label
FROM variants JOIN queues ON queues.id = queue_id
WHERE experiment_id = ? AND +variants.id <= (SELECT variants FROM visible) ORDER BY variants.id;

-- A submission. Until it is published, it changes no row that readers can see.

-- name: hide_new_rows
UPDATE visible
SET experiments = (SELECT ifnull(max(id), 0) FROM experiments),
    instances = (SELECT ifnull(max(id), 0) FROM instances),
    members = (SELECT ifnull(max(id), 0) FROM members),
    cells = (SELECT ifnull(max(id), 0) FROM cells),
    queues = (SELECT ifnull(max(id), 0) FROM queues),
    variants = (SELECT ifnull(max(id), 0) FROM variants),
    runs = (SELECT ifnull(max(id), 0) FROM runs);
-- name: show_all_rows
REPLACE INTO visible (rowid) VALUES (1);
-- name: has_hidden_rows
SELECT runs < 9223372036854775807 FROM visible;
-- name: put_experiment
INSERT INTO experiments (name) VALUES (?) ON CONFLICT DO UPDATE SET name = name RETURNING id;
-- name: add_submission
INSERT INTO submissions (experiment_id, submitted_at, flowgrid_version, grid)
VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?);
-- name: add_instance
INSERT INTO instances (digest, jobs, stages, parallel_machines, skips, release_dates, due_dates)
VALUES (?, ?, ?, ?, ?, ?, ?);
-- name: add_instance_part
INSERT INTO instance_parts SELECT id, ?2, ?3 FROM instances WHERE digest = ?1;
-- name: put_member
INSERT INTO members (experiment_id, instance_id, name, tags)
SELECT ?1, id, ?3, ?4 FROM instances WHERE digest = ?2
ON CONFLICT DO UPDATE SET tags = tags RETURNING id, name = ?3 AND tags = ?4;
-- name: update_member
UPDATE members SET name = ?2, tags = ?3 WHERE id = ?1;
-- name: set_member_instance
UPDATE members SET instance_id = (SELECT id FROM instances WHERE digest = ?2) WHERE id = ?1;
-- name: set_member_names
UPDATE members SET job_names = ?2, stage_names = ?3 WHERE id = ?1;
-- name: put_digest_without_due_dates
UPDATE members SET digest_without_due_dates = ?2 WHERE id = ?1 AND digest_without_due_dates IS NOT ?2;
-- name: put_cell
INSERT INTO cells (member_id, shop, objective, lambda, setups, reference) VALUES (?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET reference = reference RETURNING id, reference IS ?6;
-- name: update_cell
UPDATE cells SET reference = ?2 WHERE id = ?1;
-- name: put_queue
INSERT INTO queues (experiment_id, algorithm, version) VALUES (?, ?, ?)
ON CONFLICT DO UPDATE SET version = version RETURNING id;
-- name: put_variant
INSERT INTO variants (id, queue_id, params, budget_kind, budget_rule, given_label, label)
VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET label = label RETURNING id, given_label = ?6 AND label = ?7;
-- name: update_variant
UPDATE variants SET given_label = ?2, label = ?3 WHERE id = ?1;
-- name: add_run
INSERT OR IGNORE INTO runs
  (queue_id, variant_id, cell_id, job_order, seed, budget_cpu_ms, budget_iterations)
VALUES (?, ?, ?, ?, ?, ?, ?);

-- Each removes up to ?1 rows of a submission that was not published.

-- name: undo_runs
DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE id > (SELECT runs FROM visible) LIMIT ?);
-- name: undo_variants
DELETE FROM variants
WHERE id IN (SELECT id FROM variants WHERE id > (SELECT variants FROM visible) LIMIT ?);
-- name: undo_progress
DELETE FROM progress WHERE queue_id > (SELECT queues FROM visible) AND ?;
-- name: undo_queues
DELETE FROM queues WHERE id > (SELECT queues FROM visible) AND ?;
-- name: undo_cells
DELETE FROM cells WHERE id IN (SELECT id FROM cells WHERE id > (SELECT cells FROM visible) LIMIT ?);
-- name: undo_members
DELETE FROM members
WHERE id IN (SELECT id FROM members WHERE id > (SELECT members FROM visible) LIMIT ?);
-- name: undo_experiments
DELETE FROM experiments WHERE id > (SELECT experiments FROM visible) AND ?;

-- name: list_seeds_of_variant
SELECT shop, objective, lambda, setups, job_order, digest, seed
FROM runs
JOIN cells ON cells.id = cell_id
JOIN members ON members.id = member_id
JOIN instances ON instances.id = instance_id
WHERE variant_id = ? AND +runs.id <= (SELECT runs FROM visible);

-- name: put_worker
INSERT INTO workers (name, cpu_model, slots, flowgrid_version) VALUES (?, ?, ?, ?)
ON CONFLICT DO UPDATE SET slots = slots RETURNING id;

-- name: list_solvers
SELECT definition FROM solvers ORDER BY name, version DESC;
-- name: put_solver
REPLACE INTO solvers VALUES (?, ?, ?);
-- name: count_done_runs_of_solver
SELECT total(runs) FROM progress JOIN queues ON queues.id = queue_id
WHERE algorithm = ? AND version = ? AND status = 'done';
-- name: sum_runs_of_variant
SELECT queue_id, status, budget_cpu_ms IS NOT NULL, count(*), total(budget_cpu_ms)
FROM runs WHERE variant_id = ? GROUP BY 1, 2, 3;
-- name: delete_logs_of_variant
DELETE FROM logs WHERE run_id IN (SELECT id FROM runs WHERE variant_id = ?);
-- name: delete_runs_of_variant
DELETE FROM runs WHERE variant_id = ?;
-- name: delete_variant
DELETE FROM variants WHERE id = ?;
-- name: set_variant_params
UPDATE variants SET params = ?2 WHERE id = ?1;

-- name: list_pending_runs
SELECT id, variant_id, cell_id, job_order, seed, budget_cpu_ms, budget_iterations, status, losses
FROM runs INDEXED BY unfinished_runs
WHERE queue_id = ? AND id > ? AND id <= (SELECT runs FROM visible) AND finished_at IS NULL
  AND status = 'pending'
ORDER BY id LIMIT ?;
-- name: read_run
SELECT id, variant_id, cell_id, job_order, seed, budget_cpu_ms, budget_iterations, status, losses
FROM runs WHERE id = ? AND id <= (SELECT runs FROM visible);
-- name: read_variant
SELECT queue_id, experiment_id, algorithm, version, params
FROM variants
JOIN queues ON queues.id = queue_id
JOIN experiments ON experiments.id = experiment_id
WHERE variants.id = ? AND sweep IS NOT 'delete';
-- name: read_cell
SELECT shop, objective, lambda, setups, 'permutation', digest, jobs, stages, lower_bound
FROM cells JOIN members ON members.id = member_id JOIN instances ON instances.id = instance_id
WHERE cells.id = ?;
-- name: read_result
SELECT experiment, instance, variant, sequence, operations, value, lower_bound, optimal, cpu_ms,
       wall_ms, iterations, stop_step, trace, ifnull(ending, ''), overtime_ms, error, worker, out, err,
       (SELECT pace FROM runs WHERE id = ?1)
FROM private_runs LEFT JOIN logs USING (run_id) WHERE run_id = ?1;

-- Whatever changes the status of a run names the status that it had, for the totals in `progress`.

-- name: lease_run
UPDATE runs SET status = 'running', worker_id = ?2 WHERE id = ?1 AND status = 'pending';
-- name: move_run
UPDATE runs SET worker_id = ?2 WHERE id = ?1 AND status = 'running';
-- name: release_run
UPDATE runs SET status = 'pending', worker_id = NULL WHERE id = ? AND status = 'running';
-- name: add_losses
UPDATE runs SET losses = max(0, losses + ?2) WHERE id = ?1;
-- name: list_running_totals
SELECT queue_id, status, timed, runs, budget_cpu_ms FROM progress WHERE status = 'running' AND runs > 0;
-- name: release_all_runs
UPDATE runs INDEXED BY unfinished_runs SET status = 'pending', worker_id = NULL,
                                           losses = losses + ?
WHERE finished_at IS NULL AND status = 'running'
  AND queue_id IN (SELECT queue_id FROM progress WHERE status = 'running' AND runs > 0);
-- name: finish_run
UPDATE runs
SET status = 'done', finished_at = ?3, worker_id = ?2, value = ?4, makespan = ?5,
    total_completion = ?6, tardy_jobs = ?7, sequence = ?8, operations = ?9, lower_bound = ?10,
    optimal = ?11, cpu_ms = ?12, wall_ms = ?13, iterations = ?14, stop_step = ?15, trace = ?16,
    ending = ?17, overtime_ms = ?18, pace = ?19
WHERE id = ?1 AND status = 'running';
-- name: reject_run
UPDATE runs SET status = ?3, finished_at = strftime('%s'), worker_id = ?2, error = ?4
WHERE id = ?1 AND status = ?5;
-- name: put_log
REPLACE INTO logs VALUES (?, ?, ?);
-- name: delete_log
DELETE FROM logs WHERE run_id = ?;
-- name: add_progress
UPDATE progress SET runs = runs + ?4, budget_cpu_ms = budget_cpu_ms + ?5, cpu_ms = cpu_ms + ?6
WHERE queue_id = ?1 AND status = ?2 AND timed = ?3;
-- name: improve_cell
UPDATE cells
SET best = min(ifnull(best, ?2), ?2), worst = max(ifnull(worst, ?3), ?3),
    lower_bound = ifnull(lower_bound, ?4)
WHERE id = ?1 AND (best IS NULL OR ?2 < best OR worst IS NULL OR ?3 > worst OR lower_bound IS NULL);
-- name: add_ending
INSERT INTO endings VALUES (?1, 1, ?2 IS NOT NULL, ?2, ?2, ?3, ?4, ?5, ?6)
ON CONFLICT DO UPDATE
SET runs = runs + 1, stopped = stopped + excluded.stopped,
    fewest_schedules = coalesce(min(fewest_schedules, ?2), fewest_schedules, ?2),
    most_schedules = coalesce(max(most_schedules, ?2), most_schedules, ?2),
    cut = cut + ?3, unread = unread + ?4, budget_cpu_ms = budget_cpu_ms + ?5, late_ms = late_ms + ?6;
-- name: list_endings
SELECT variant_id, label, runs, stopped, fewest_schedules, most_schedules, cut, unread,
       budget_cpu_ms, late_ms
FROM endings JOIN variants ON variants.id = variant_id JOIN queues ON queues.id = queue_id
WHERE experiment_id = ? ORDER BY variant_id;

-- name: add_worker_fault
INSERT INTO worker_faults VALUES (?1, ?2, 1, ?3, ?4)
ON CONFLICT DO UPDATE SET runs = runs + 1, cause = ?3, sick = ?4;
-- name: cure_workers
UPDATE worker_faults SET sick = 0
WHERE worker = ifnull(?3, worker)
  AND queue_id IN (SELECT id FROM queues WHERE algorithm = ?1 AND version = ?2);
-- name: list_worker_faults
SELECT worker, algorithm, version, runs, cause, sick
FROM worker_faults JOIN queues ON queues.id = queue_id
WHERE experiment_id = ifnull(?, experiment_id) ORDER BY sick DESC, runs DESC, worker;
-- name: has_workers
SELECT EXISTS (SELECT * FROM workers);
-- name: find_fault
SELECT id, queue_id, status, budget_cpu_ms FROM runs WHERE id = ? AND error IS NOT NULL;
-- name: list_faults
SELECT id, queue_id, status, budget_cpu_ms FROM runs INDEXED BY faulty_runs
WHERE queue_id = ?1 AND id > ?2 AND error IS NOT NULL
  AND (?3 IS NULL OR worker_id IN (SELECT id FROM workers WHERE name = ?3))
  AND (?4 IS NULL OR variant_id = ?4)
  AND NOT EXISTS (SELECT * FROM progress WHERE queue_id = ?1 AND status = 'cancelled' AND runs > 0)
ORDER BY id LIMIT ?5;

-- name: pause_experiment
UPDATE experiments SET paused = ?2 WHERE id = ?1;
-- name: count_pending_runs
SELECT total(runs) FROM progress JOIN queues ON queues.id = queue_id
WHERE experiment_id = ? AND status = 'pending';

-- Sweeps over the runs of an experiment, a range of ids at a time.

-- name: set_sweep
UPDATE experiments SET sweep = ?2 WHERE id = ?1;
-- name: list_sweeps
SELECT id, sweep FROM experiments WHERE sweep IS NOT NULL;
-- name: first_unfinished_run
SELECT ifnull(min((SELECT min(id) FROM runs INDEXED BY unfinished_runs
                   WHERE queue_id = queues.id AND id > ?2 AND finished_at IS NULL)), 0)
FROM queues WHERE experiment_id = ?1;
-- name: sum_unfinished_runs
SELECT queue_id, status, budget_cpu_ms IS NOT NULL, count(*), total(budget_cpu_ms)
FROM runs NOT INDEXED
WHERE id >= ?2 AND id < ?3 AND finished_at IS NULL
  AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?1)
GROUP BY 1, 2, 3;
-- name: cancel_runs
UPDATE runs NOT INDEXED SET status = 'cancelled', finished_at = strftime('%s'), worker_id = NULL
WHERE id >= ?2 AND id < ?3 AND finished_at IS NULL
  AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?1);
-- name: first_run
SELECT ifnull(min(id), 0) FROM runs WHERE id > ?2 AND id <= (SELECT runs FROM visible) AND ?1;
-- name: list_runs_to_retry
SELECT id, queue_id, status, budget_cpu_ms FROM runs NOT INDEXED
WHERE id >= ?2 AND id < ?3 AND status IN ('failed', 'invalid', 'cancelled')
  AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?1);
-- name: revive_run
UPDATE runs SET status = 'pending', finished_at = NULL, worker_id = NULL, error = NULL, losses = 0
WHERE id = ?;
-- name: delete_logs
DELETE FROM logs
WHERE run_id >= ?2 AND run_id < ?3
  AND (SELECT queue_id FROM runs WHERE id = run_id) IN (SELECT id FROM queues WHERE experiment_id = ?1);
-- name: delete_runs
DELETE FROM runs NOT INDEXED
WHERE id >= ?2 AND id < ?3 AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?1);

-- Each removes up to ?1 rows of the experiment that is being deleted.

-- name: delete_endings
DELETE FROM endings
WHERE ? AND variant_id IN (SELECT variants.id FROM variants
                           JOIN queues ON queues.id = queue_id
                           JOIN experiments ON experiments.id = experiment_id WHERE sweep = 'delete');
-- name: delete_variants
DELETE FROM variants
WHERE id IN (SELECT variants.id FROM experiments
             CROSS JOIN queues ON experiments.id = experiment_id
             CROSS JOIN variants ON queues.id = queue_id WHERE sweep = 'delete' LIMIT ?);
-- name: delete_progress
DELETE FROM progress
WHERE ? AND queue_id IN (SELECT queues.id FROM queues
                         JOIN experiments ON experiments.id = experiment_id WHERE sweep = 'delete');
-- name: delete_worker_faults
DELETE FROM worker_faults
WHERE ? AND queue_id IN (SELECT queues.id FROM queues
                         JOIN experiments ON experiments.id = experiment_id WHERE sweep = 'delete');
-- name: delete_queues
DELETE FROM queues WHERE ? AND experiment_id IN (SELECT id FROM experiments WHERE sweep = 'delete');
-- name: delete_cells
DELETE FROM cells
WHERE id IN (SELECT cells.id FROM experiments
             CROSS JOIN members ON experiments.id = experiment_id
             CROSS JOIN cells ON members.id = member_id WHERE sweep = 'delete' LIMIT ?);
-- name: delete_members
DELETE FROM members
WHERE id IN (SELECT members.id FROM experiments
             CROSS JOIN members ON experiments.id = experiment_id WHERE sweep = 'delete' LIMIT ?);
-- name: delete_submissions
DELETE FROM submissions
WHERE ? AND experiment_id IN (SELECT id FROM experiments WHERE sweep = 'delete');
-- name: delete_edits
DELETE FROM edits WHERE ? AND experiment_id IN (SELECT id FROM experiments WHERE sweep = 'delete');
-- name: delete_experiment
DELETE FROM experiments WHERE sweep = 'delete';
-- name: list_unused_instances
SELECT id FROM instances WHERE id NOT IN (SELECT instance_id FROM members);
-- name: delete_instance_part
DELETE FROM instance_parts
WHERE instance_id = ?1 AND part = (SELECT max(part) FROM instance_parts WHERE instance_id = ?1);
-- name: delete_instance
DELETE FROM instances WHERE id = ?;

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

-- name: list_runs
SELECT
  run_id, experiment, instance, jobs, stages, tags, shop, objective, lambda, algorithm, params,
  variant, seed, status, value, makespan, total_completion, tardy_jobs, sequence, cpu_ms, wall_ms,
  iterations, worker, error,
  setups, job_order, version, budget_cpu_ms, budget_iterations, lower_bound, optimal, gap,
  operations, trace, best, deviation, rpd, ending, overtime_ms, worst, rdi
FROM private_runs
WHERE +experiment = ?1
  AND (?2 IS NULL OR (+variant_id IN (SELECT value FROM json_each(?2))
                      AND +cell_id IN (SELECT value FROM json_each(?3))
                      AND +job_order IN (SELECT value FROM json_each(?4))))
ORDER BY run_id;

-- name: list_cells
SELECT shop, objective, lambda, setups, 'permutation', cells.id, members.name, jobs, stages, tags,
       reference, best
FROM members
JOIN cells ON member_id = members.id
JOIN instances ON instances.id = instance_id
WHERE experiment_id = ? AND +cells.id <= (SELECT cells FROM visible) ORDER BY members.id;
-- name: list_yardsticks
SELECT shop, objective, lambda, setups, 'permutation', cells.id, members.name, jobs, reference, best,
       lower_bound, digest, digest_without_due_dates
FROM members
JOIN cells ON member_id = members.id
JOIN instances ON instances.id = instance_id
WHERE experiment_id = ? AND +cells.id <= (SELECT cells FROM visible) AND best IS NOT NULL;
-- name: list_experiments_with_zeros
SELECT DISTINCT experiments.name
FROM cells JOIN members ON members.id = member_id JOIN experiments ON experiments.id = experiment_id
WHERE best IS NOT NULL AND ifnull(reference, best) = 0 AND sweep IS NOT 'delete';
-- name: scan_runs
SELECT id, variant_id, cell_id, job_order, status, value, cpu_ms, lower_bound
FROM runs NOT INDEXED
WHERE id <= (SELECT runs FROM visible) AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?);
-- name: list_traces
SELECT others.status, others.value, others.cpu_ms, others.trace
FROM runs JOIN runs AS others USING (variant_id, cell_id, job_order)
WHERE runs.id = ? AND others.status IN ('done', 'failed', 'invalid') LIMIT 10;
-- name: list_edits
SELECT edited_at, what FROM edits WHERE experiment_id = ? ORDER BY edited_at, id;
-- name: is_being_dropped
SELECT sweep IS 'drop' FROM experiments WHERE id = ?;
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
-- name: spool_remove
DELETE FROM spool WHERE digest = ?;
