-- What tells a job that kills its node from one that was only there: the deaths since it last got further, whether the
-- present attempt has got further, and whether it has its node to itself.
ALTER TABLE jobs ADD COLUMN deaths INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN advanced INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN alone INTEGER NOT NULL DEFAULT 0;

-- The preview of a running job, kept for a client that watches it through another node.
ALTER TABLE jobs ADD COLUMN watched_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN preview TEXT;
