-- The statements that drop, rename and merge. See statements.sql.

-- name: add_edit
INSERT INTO edits (experiment_id, edited_at, what) VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?);
-- name: rename_experiment
UPDATE experiments SET name = ?2 WHERE id = ?1;
-- name: forget_endings
DELETE FROM endings WHERE variant_id = ?;
-- name: recount_endings
INSERT INTO endings
SELECT variant_id, count(*), total(loss IS 'stopped'),
       min(CASE loss WHEN 'stopped' THEN iterations END), max(CASE loss WHEN 'stopped' THEN iterations END),
       total(loss IS 'cut'), total(loss IS 'unread'), total(budget_cpu_ms),
       total(CASE ending WHEN 'answered' THEN max(0, cpu_ms - ifnull(budget_cpu_ms, 0)) END)
FROM (SELECT *, CASE WHEN NOT optimal THEN ending END AS loss FROM runs
      WHERE variant_id = ? AND status = 'done' AND ending IS NOT NULL)
GROUP BY variant_id;
-- name: has_endings
SELECT EXISTS (SELECT * FROM endings WHERE variant_id = ?);

-- A drop. Each step may be repeated.

-- name: put_drop
INSERT INTO drops VALUES (?, ?, ?, ?);
-- name: read_drop
SELECT 0, value FROM drops, json_each(variants) WHERE experiment_id = ?1
UNION ALL SELECT 1, value FROM drops, json_each(cells) WHERE experiment_id = ?1
UNION ALL SELECT 2, value FROM drops, json_each(job_orders) WHERE experiment_id = ?1;
-- name: list_runs_in_range
SELECT id, variant_id, cell_id, job_order, queue_id, status, budget_cpu_ms, cpu_ms
FROM runs NOT INDEXED WHERE id >= ? AND id < ?;
-- name: delete_run
DELETE FROM runs WHERE id = ?;
-- name: refresh_cell
UPDATE cells
SET (best, worst) =
  (SELECT min(value), max(value) FROM runs
   WHERE cell_id = ?2 AND status = 'done'
     AND variant_id IN (SELECT variants.id FROM queues JOIN variants ON queues.id = queue_id
                        WHERE experiment_id = ?1))
WHERE id = ?2;
-- name: delete_empty_cell
DELETE FROM cells
WHERE id = ?2 AND best IS NULL
  AND NOT EXISTS (SELECT * FROM runs
                  WHERE cell_id = ?2
                    AND variant_id IN (SELECT variants.id FROM queues JOIN variants ON queues.id = queue_id
                                       WHERE experiment_id = ?1));
-- name: delete_empty_variant
DELETE FROM variants WHERE id = ?1 AND NOT EXISTS (SELECT * FROM runs WHERE variant_id = ?1);
-- name: delete_empty_members
DELETE FROM members
WHERE experiment_id = ? AND NOT EXISTS (SELECT * FROM cells WHERE member_id = members.id);
-- name: delete_empty_progress
DELETE FROM progress
WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?
                   AND NOT EXISTS (SELECT * FROM variants WHERE queue_id = queues.id));
-- name: delete_empty_worker_faults
DELETE FROM worker_faults
WHERE queue_id IN (SELECT id FROM queues WHERE experiment_id = ?
                   AND NOT EXISTS (SELECT * FROM variants WHERE queue_id = queues.id));
-- name: delete_empty_queues
DELETE FROM queues
WHERE experiment_id = ? AND NOT EXISTS (SELECT * FROM variants WHERE queue_id = queues.id);
-- name: delete_drop
DELETE FROM drops WHERE experiment_id = ?;

-- A merge. The first of these read the other database.

-- name: list_members_in_full
SELECT members.id, digest, name, tags, jobs, stages, digest_without_due_dates,
       job_names, stage_names
FROM members JOIN instances ON instances.id = instance_id
WHERE experiment_id = ? AND +members.id <= (SELECT members FROM visible) ORDER BY members.id;
-- name: list_cells_of_member
SELECT shop, objective, lambda, setups, 'permutation', id, reference, lower_bound
FROM cells WHERE member_id = ? AND +id <= (SELECT cells FROM visible);
-- name: list_workers
SELECT id, name, cpu_model, slots, flowgrid_version FROM workers;
-- name: list_runs_in_full
SELECT id, variant_id, cell_id, job_order, seed, budget_cpu_ms, budget_iterations, status, worker_id,
       value, makespan, total_completion, tardy_jobs, sequence, operations, lower_bound, optimal,
       cpu_ms, wall_ms, iterations, stop_step, trace, error, finished_at, ending, overtime_ms, pace,
       out, err
FROM runs NOT INDEXED LEFT JOIN logs ON run_id = id
WHERE id <= (SELECT runs FROM visible) AND queue_id IN (SELECT id FROM queues WHERE experiment_id = ?)
ORDER BY id;
-- name: list_submissions
SELECT submitted_at, flowgrid_version, grid FROM submissions WHERE experiment_id = ? ORDER BY id;

-- name: find_run
SELECT id, status, value FROM runs WHERE variant_id = ? AND cell_id = ? AND job_order = ? AND seed = ?;
-- name: last_row
SELECT last_insert_rowid();
-- name: copy_result
UPDATE runs
SET (status, worker_id, value, makespan, total_completion, tardy_jobs, sequence, operations,
     lower_bound, optimal, cpu_ms, wall_ms, iterations, stop_step, trace, error, finished_at, ending,
     overtime_ms, pace)
  = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21)
WHERE id = ?1;
-- name: copy_cell
INSERT INTO cells (member_id, shop, objective, lambda, setups, reference) VALUES (?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET reference = ifnull(reference, ?6) RETURNING id, reference;
-- name: copy_submission
INSERT INTO submissions (experiment_id, submitted_at, flowgrid_version, grid) SELECT ?1, ?2, ?3, ?4
WHERE NOT EXISTS (SELECT * FROM submissions WHERE experiment_id = ?1 AND submitted_at = ?2 AND grid = ?4);
-- name: copy_edit
INSERT INTO edits (experiment_id, edited_at, what) SELECT ?1, ?2, ?3
WHERE NOT EXISTS (SELECT * FROM edits WHERE experiment_id = ?1 AND edited_at = ?2 AND what = ?3);
