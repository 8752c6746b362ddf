-- The thumbprint of the key that a session is bound to, or NULL.
ALTER TABLE sessions ADD COLUMN key_id TEXT;
ALTER TABLE ended_sessions ADD COLUMN key_id TEXT;

-- A browser sends its public key only once, so that is kept too, as a JWK.
ALTER TABLE sessions ADD COLUMN public_key TEXT;

-- When a request without the key was last put in the audit log.
ALTER TABLE sessions ADD COLUMN key_refused_at BIGINT;
