-- The session check reads this with the user, so it need not look at the table below.
ALTER TABLE users ADD COLUMN two_factor_enabled BOOLEAN NOT NULL DEFAULT FALSE;

-- A row of a user whose two_factor_enabled is false is an unfinished enrolment.
CREATE TABLE totp_secrets (
    user_id    TEXT PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    sealed_key TEXT NOT NULL,
    secret_id  TEXT NOT NULL,   -- of the secret that it is encrypted under
    last_step  BIGINT NOT NULL, -- the time step of the last code that was accepted
    imported   BOOLEAN NOT NULL,
    source_sum BIGINT,          -- of the row that an import read, so that a later run sees a change
    created_at BIGINT NOT NULL
);
CREATE INDEX totp_secrets_by_secret ON totp_secrets (secret_id);

CREATE TABLE totp_backup_codes (
    user_id   TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    code_hash TEXT NOT NULL,
    PRIMARY KEY (user_id, code_hash)
);
