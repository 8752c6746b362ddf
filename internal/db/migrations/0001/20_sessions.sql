-- Live sessions only. A user cannot be deleted before theirs have been ended.
CREATE TABLE sessions (
    id                     TEXT PRIMARY KEY,
    user_id                TEXT NOT NULL REFERENCES users,
    realm                  TEXT NOT NULL,
    kind                   TEXT NOT NULL CHECK (kind IN ('cookie', 'token')),
    tenant_id              TEXT,
    auth_method            TEXT NOT NULL,
    platform               TEXT NOT NULL,
    device_id              TEXT,
    user_agent             TEXT NOT NULL,
    ip_address             TEXT NOT NULL,
    created_at             BIGINT NOT NULL,
    updated_at             BIGINT NOT NULL,
    last_active_at         BIGINT NOT NULL,
    expires_at             BIGINT NOT NULL,
    active_organization_id TEXT,
    active_team_id         TEXT,
    impersonated_by        TEXT,
    modules                TEXT,
    risk_score             INTEGER NOT NULL,
    risk_signals           TEXT,
    place                  TEXT,
    parent_id              TEXT, -- the admin's own session, when impersonated
    token_hash             TEXT NOT NULL UNIQUE, -- of the cookie's token, or of the one live refresh token
    secret_id              TEXT NOT NULL,
    deadline               BIGINT NOT NULL, -- the first of its expiries
    renew_at               BIGINT, -- null if it does not slide
    transient              BOOLEAN NOT NULL, -- its cookie ends with the browser
    refreshes              INTEGER NOT NULL,
    terms                  TEXT NOT NULL, -- JSON: the lifetimes it was created with
    CHECK ((parent_id IS NULL) = (impersonated_by IS NULL)),
    CHECK (active_team_id IS NULL OR active_organization_id IS NOT NULL)
);
CREATE INDEX sessions_by_user ON sessions (user_id, created_at, id);
CREATE INDEX sessions_by_age ON sessions (created_at, id);
CREATE INDEX sessions_by_deadline ON sessions (deadline);
CREATE INDEX sessions_by_tenant ON sessions (tenant_id, created_at, id) WHERE tenant_id IS NOT NULL;
CREATE INDEX sessions_by_address ON sessions (ip_address, created_at, id);
CREATE INDEX sessions_at_risk ON sessions (created_at, id) WHERE risk_score >= 60;
CREATE INDEX sessions_by_parent ON sessions (parent_id) WHERE parent_id IS NOT NULL;

-- History outlives users and tenants, so it has no foreign keys.
CREATE TABLE ended_sessions (
    id                     TEXT PRIMARY KEY,
    user_id                TEXT NOT NULL,
    realm                  TEXT NOT NULL,
    kind                   TEXT NOT NULL CHECK (kind IN ('cookie', 'token')),
    tenant_id              TEXT,
    auth_method            TEXT NOT NULL,
    platform               TEXT NOT NULL,
    device_id              TEXT,
    user_agent             TEXT NOT NULL,
    ip_address             TEXT NOT NULL,
    created_at             BIGINT NOT NULL,
    updated_at             BIGINT NOT NULL,
    last_active_at         BIGINT NOT NULL,
    expires_at             BIGINT NOT NULL,
    active_organization_id TEXT,
    active_team_id         TEXT,
    impersonated_by        TEXT,
    modules                TEXT,
    risk_score             INTEGER NOT NULL,
    risk_signals           TEXT,
    place                  TEXT,
    token_hash             TEXT NOT NULL, -- lets a 401 give its reason
    revoked_at             BIGINT NOT NULL,
    revoked_by_user_id     TEXT,
    revoke_reason          TEXT NOT NULL
);
CREATE INDEX ended_sessions_by_token ON ended_sessions (token_hash);
CREATE INDEX ended_sessions_by_user ON ended_sessions (user_id, created_at, id);
CREATE INDEX ended_sessions_by_age ON ended_sessions (created_at, id);
CREATE INDEX ended_sessions_by_address ON ended_sessions (ip_address, created_at, id);
CREATE INDEX ended_sessions_at_risk ON ended_sessions (created_at, id) WHERE risk_score >= 60;
CREATE INDEX ended_sessions_by_end ON ended_sessions (revoked_at);
CREATE INDEX ended_sessions_by_tenant ON ended_sessions (tenant_id, created_at, id) WHERE tenant_id IS NOT NULL;

-- Revoked refresh tokens. The live one is sessions.token_hash, so a live
-- session cannot have two, nor an ended session any.
CREATE TABLE spent_tokens (
    token_hash    TEXT PRIMARY KEY,
    session_id    TEXT NOT NULL,
    position      INTEGER NOT NULL, -- in the session's chain, from 0
    created_at    BIGINT NOT NULL,
    expires_at    BIGINT NOT NULL,
    revoked_at    BIGINT NOT NULL,
    revoke_reason TEXT NOT NULL,
    UNIQUE (session_id, position)
);

CREATE TABLE archived_sessions (
    id         TEXT PRIMARY KEY,
    revoked_at BIGINT NOT NULL,
    record     TEXT NOT NULL -- JSON: the session with its refresh tokens
);
CREATE INDEX archived_sessions_by_end ON archived_sessions (revoked_at, id);
