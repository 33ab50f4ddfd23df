-- The jobs table is the queue: a node claims a row, and renews the claim by the database's clock.
DROP TABLE queue_quick;
DROP TABLE queue_long;
ALTER TABLE jobs ADD COLUMN heartbeat_at BIGINT NOT NULL DEFAULT 0;
DROP INDEX jobs_by_status;
CREATE INDEX jobs_by_turn ON jobs (status, lane, owner, submitted_at, id);
CREATE INDEX jobs_by_usage ON jobs (owner, finished_at, stored_bytes);

ALTER TABLE studies ADD COLUMN idempotency_key TEXT;
ALTER TABLE studies ADD COLUMN request_digest TEXT;
CREATE UNIQUE INDEX studies_by_key ON studies (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- One row, whose name the data folder's marker repeats.
CREATE TABLE store_identity (
  one  INTEGER PRIMARY KEY CHECK (one = 1),
  name TEXT NOT NULL
);
