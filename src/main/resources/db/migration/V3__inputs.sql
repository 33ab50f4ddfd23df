-- The datasets and earlier jobs that a job reads. They are kept until it has ended.
CREATE TABLE job_inputs (
  job_id   TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
  input_id TEXT NOT NULL,
  PRIMARY KEY (job_id, input_id)
);
CREATE INDEX job_inputs_by_input ON job_inputs (input_id);

-- A dataset that its owner has deleted, but that an unfinished job still reads.
ALTER TABLE datasets ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
