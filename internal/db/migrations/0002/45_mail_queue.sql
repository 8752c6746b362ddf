-- Mail that waits for the mail server. A row is deleted once its mail is delivered, refused or too old.
CREATE TABLE auth_mail_queue (
    id          TEXT PRIMARY KEY,
    secret_id   TEXT NOT NULL,
    sealed      TEXT NOT NULL, -- the recipient and the content, encrypted under the secret
    topic       TEXT,          -- a keyed hash; a later mail on the same topic replaces this one
    tries       INTEGER NOT NULL,
    next_try_at BIGINT NOT NULL,
    expires_at  BIGINT NOT NULL
);
CREATE INDEX auth_mail_queue_by_next_try ON auth_mail_queue (next_try_at, id);
CREATE INDEX auth_mail_queue_by_topic ON auth_mail_queue (topic) WHERE topic IS NOT NULL;
