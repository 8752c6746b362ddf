-- The id that never changes, where a provider has one beside the subject: Entra's tenant and object id, for example.
ALTER TABLE sso_accounts ADD COLUMN stable_id TEXT;
ALTER TABLE sso_accounts ADD COLUMN scopes TEXT;
-- The provider's own tokens, encrypted under the secret. Only a provider with storeTokens fills it.
ALTER TABLE sso_accounts ADD COLUMN sealed_tokens TEXT;
ALTER TABLE sso_accounts ADD COLUMN updated_at BIGINT;
CREATE INDEX sso_accounts_by_stable_id ON sso_accounts (realm, provider_id, stable_id) WHERE stable_id IS NOT NULL;

-- Which sign-in at an OpenID provider a session came from, for back-channel logout.
CREATE TABLE provider_logins (
    id          TEXT PRIMARY KEY,
    provider_id TEXT NOT NULL,
    subject     TEXT NOT NULL,
    sid         TEXT,
    session_id  TEXT REFERENCES sessions ON DELETE CASCADE, -- null until the session opens
    expires_at  BIGINT                                      -- null once it has
);
CREATE INDEX provider_logins_by_subject ON provider_logins (provider_id, subject);
CREATE INDEX provider_logins_by_sid ON provider_logins (provider_id, sid) WHERE sid IS NOT NULL;
CREATE INDEX provider_logins_by_session ON provider_logins (session_id);
CREATE INDEX provider_logins_by_expiry ON provider_logins (expires_at) WHERE expires_at IS NOT NULL;
