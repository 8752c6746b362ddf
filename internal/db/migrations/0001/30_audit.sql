CREATE TABLE audit_events (
    id         TEXT PRIMARY KEY,
    at         BIGINT NOT NULL,
    type       TEXT NOT NULL,
    realm      TEXT,
    actor_type TEXT NOT NULL,
    actor_id   TEXT,
    user_id    TEXT,
    tenant_id  TEXT,
    session_id TEXT,
    reason     TEXT,
    detail     TEXT -- JSON
);
CREATE INDEX audit_events_by_age ON audit_events (at, id);
CREATE INDEX audit_events_by_user ON audit_events (user_id, at, id) WHERE user_id IS NOT NULL;
CREATE INDEX audit_events_by_tenant ON audit_events (tenant_id, at, id) WHERE tenant_id IS NOT NULL;
CREATE INDEX audit_events_by_session ON audit_events (session_id, at, id) WHERE session_id IS NOT NULL;
