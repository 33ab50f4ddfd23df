-- The type names here mean what they should in both SQLite and PostgreSQL. Times are milliseconds since 1970.
CREATE TABLE jobs (
  id              TEXT PRIMARY KEY,  -- sorts by the time of submission
  owner           TEXT NOT NULL,
  name            TEXT,
  status          TEXT NOT NULL,
  equation        TEXT NOT NULL,
  method          TEXT NOT NULL,
  lane            TEXT NOT NULL,
  memory_bytes    BIGINT NOT NULL,
  submitted_at    BIGINT NOT NULL,
  started_at      BIGINT,
  finished_at     BIGINT,
  attempt         INTEGER NOT NULL DEFAULT 0,  -- only the newest attempt may write
  crashes         INTEGER NOT NULL DEFAULT 0,
  fraction        DOUBLE PRECISION NOT NULL DEFAULT 0,
  stored_bytes    BIGINT NOT NULL DEFAULT 0,
  idempotency_key TEXT,
  study_id        TEXT,
  summary         TEXT,
  history         BYTEA
);
CREATE INDEX jobs_by_owner ON jobs (owner, id);
CREATE INDEX jobs_by_status ON jobs (status);
CREATE INDEX jobs_by_end ON jobs (finished_at, stored_bytes);
CREATE INDEX jobs_by_study ON jobs (study_id) WHERE study_id IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Apart from jobs, whose rows are rewritten often.
CREATE TABLE problems (
  job_id  TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
  content TEXT NOT NULL
);

CREATE TABLE studies (
  id           TEXT PRIMARY KEY,
  owner        TEXT NOT NULL,
  kind         TEXT NOT NULL,
  submitted_at BIGINT NOT NULL,
  cancelled    INTEGER NOT NULL DEFAULT 0,
  refinement   TEXT
);

CREATE TABLE datasets (
  id           TEXT PRIMARY KEY,
  owner        TEXT NOT NULL,
  used_at      BIGINT NOT NULL,
  stored_bytes BIGINT NOT NULL
);

-- db-scheduler's table, once for each lane.
CREATE TABLE queue_quick (
  task_name            TEXT NOT NULL,
  task_instance        TEXT NOT NULL,
  task_data            BYTEA,
  execution_time       TIMESTAMP WITH TIME ZONE NOT NULL,
  picked               BOOLEAN NOT NULL,
  picked_by            TEXT,
  last_success         TIMESTAMP WITH TIME ZONE,
  last_failure         TIMESTAMP WITH TIME ZONE,
  consecutive_failures INTEGER,
  last_heartbeat       TIMESTAMP WITH TIME ZONE,
  version              BIGINT NOT NULL,
  priority             SMALLINT,
  PRIMARY KEY (task_name, task_instance)
);
CREATE INDEX queue_quick_by_time ON queue_quick (execution_time);
CREATE TABLE queue_long (
  task_name            TEXT NOT NULL,
  task_instance        TEXT NOT NULL,
  task_data            BYTEA,
  execution_time       TIMESTAMP WITH TIME ZONE NOT NULL,
  picked               BOOLEAN NOT NULL,
  picked_by            TEXT,
  last_success         TIMESTAMP WITH TIME ZONE,
  last_failure         TIMESTAMP WITH TIME ZONE,
  consecutive_failures INTEGER,
  last_heartbeat       TIMESTAMP WITH TIME ZONE,
  version              BIGINT NOT NULL,
  priority             SMALLINT,
  PRIMARY KEY (task_name, task_instance)
);
CREATE INDEX queue_long_by_time ON queue_long (execution_time);
