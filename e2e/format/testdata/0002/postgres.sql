CREATE TABLE public.archived_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    revoked_at bigint NOT NULL,
    record text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.audit_deliveries (
    endpoint_id text NOT NULL COLLATE pg_catalog."C",
    event_id text NOT NULL COLLATE pg_catalog."C",
    event_type text NOT NULL COLLATE pg_catalog."C",
    body text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    failures integer NOT NULL,
    next_try_at bigint,
    last_try_at bigint,
    last_error text COLLATE pg_catalog."C"
);
CREATE TABLE public.audit_events (
    id text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    realm text COLLATE pg_catalog."C",
    actor_type text NOT NULL COLLATE pg_catalog."C",
    actor_id text COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    session_id text COLLATE pg_catalog."C",
    reason text COLLATE pg_catalog."C",
    details text COLLATE pg_catalog."C",
    "position" bigint DEFAULT 0,
    revoked_until bigint
);
CREATE TABLE public.audit_numbering (
    id integer NOT NULL,
    last_position bigint NOT NULL,
    numbered_from bigint NOT NULL,
    history_until bigint NOT NULL,
    CONSTRAINT audit_numbering_id_check CHECK ((id = 1))
);
CREATE TABLE public.audit_webhooks (
    id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    configured_at bigint NOT NULL,
    last_success_at bigint,
    last_failure_at bigint,
    last_error text COLLATE pg_catalog."C"
);
CREATE TABLE public.auth_mail_queue (
    id text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    sealed text NOT NULL COLLATE pg_catalog."C",
    topic text COLLATE pg_catalog."C",
    tries integer NOT NULL,
    next_try_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.email_codes (
    id text NOT NULL COLLATE pg_catalog."C",
    code_hash text NOT NULL COLLATE pg_catalog."C",
    misses integer NOT NULL,
    good_until bigint NOT NULL,
    expires_at bigint NOT NULL,
    slot text COLLATE pg_catalog."C",
    other_misses integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.ended_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    auth_method text NOT NULL COLLATE pg_catalog."C",
    platform text NOT NULL COLLATE pg_catalog."C",
    device_id text COLLATE pg_catalog."C",
    user_agent text NOT NULL COLLATE pg_catalog."C",
    ip_address text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    active_organization_id text COLLATE pg_catalog."C",
    active_team_id text COLLATE pg_catalog."C",
    impersonated_by text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C",
    risk_score integer NOT NULL,
    risk_signals text COLLATE pg_catalog."C",
    place text COLLATE pg_catalog."C",
    token_hash text NOT NULL COLLATE pg_catalog."C",
    revoked_at bigint NOT NULL,
    revoked_by_user_id text COLLATE pg_catalog."C",
    revoke_reason text NOT NULL COLLATE pg_catalog."C",
    authenticated_at bigint,
    proofs text COLLATE pg_catalog."C",
    app_fields text COLLATE pg_catalog."C",
    key_id text COLLATE pg_catalog."C",
    CONSTRAINT ended_sessions_kind_check CHECK ((kind = ANY (ARRAY['cookie'::text, 'token'::text])))
);
CREATE TABLE public.imported_rows (
    kind text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    digest bigint NOT NULL
);
CREATE TABLE public.invitations (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    email text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    team_ids text COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    inviter_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    CONSTRAINT invitations_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'accepted'::text, 'rejected'::text, 'canceled'::text])))
);
CREATE TABLE public.known_clients (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    expires_at bigint NOT NULL
);
CREATE TABLE public.members (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    unconfirmed boolean DEFAULT false NOT NULL
);
CREATE TABLE public.passkeys (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    credential_id text NOT NULL COLLATE pg_catalog."C",
    public_key text NOT NULL COLLATE pg_catalog."C",
    counter bigint NOT NULL,
    device_type text NOT NULL COLLATE pg_catalog."C",
    backed_up boolean NOT NULL,
    transports text COLLATE pg_catalog."C",
    aaguid text COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE public.provider_logins (
    id text NOT NULL COLLATE pg_catalog."C",
    provider_id text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    sid text COLLATE pg_catalog."C",
    session_id text COLLATE pg_catalog."C",
    expires_at bigint
);
CREATE TABLE public.rate_limits (
    id text NOT NULL COLLATE pg_catalog."C",
    hits integer NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.refresh_chains (
    id bigint NOT NULL,
    session_id text NOT NULL COLLATE pg_catalog."C",
    oldest_at bigint NOT NULL
);
ALTER TABLE public.refresh_chains ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.refresh_chains_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.refresh_history (
    chain_id bigint NOT NULL,
    digest bigint NOT NULL,
    created_at bigint NOT NULL,
    revoked_at bigint NOT NULL,
    "position" integer NOT NULL,
    lifetime integer NOT NULL,
    revoke_reason text COLLATE pg_catalog."C"
);
CREATE TABLE public.schema_version (
    version integer NOT NULL
);
CREATE TABLE public.session_tallies (
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    chart text NOT NULL COLLATE pg_catalog."C",
    hour bigint NOT NULL,
    label text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
);
CREATE TABLE public.session_tally_progress (
    id integer NOT NULL,
    tallied_until bigint NOT NULL,
    revision bigint NOT NULL,
    CONSTRAINT session_tally_progress_id_check CHECK ((id = 1))
);
CREATE TABLE public.sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    auth_method text NOT NULL COLLATE pg_catalog."C",
    platform text NOT NULL COLLATE pg_catalog."C",
    device_id text COLLATE pg_catalog."C",
    user_agent text NOT NULL COLLATE pg_catalog."C",
    ip_address text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    active_organization_id text COLLATE pg_catalog."C",
    active_team_id text COLLATE pg_catalog."C",
    impersonated_by text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C",
    risk_score integer NOT NULL,
    risk_signals text COLLATE pg_catalog."C",
    place text COLLATE pg_catalog."C",
    parent_id text COLLATE pg_catalog."C",
    token_hash text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    deadline bigint NOT NULL,
    renew_at bigint,
    is_transient boolean NOT NULL,
    refreshes integer NOT NULL,
    terms text NOT NULL COLLATE pg_catalog."C",
    authenticated_at bigint,
    proofs text COLLATE pg_catalog."C",
    app_fields text COLLATE pg_catalog."C",
    key_id text COLLATE pg_catalog."C",
    public_key text COLLATE pg_catalog."C",
    key_refused_at bigint,
    CONSTRAINT sessions_check CHECK (((parent_id IS NULL) = (impersonated_by IS NULL))),
    CONSTRAINT sessions_check1 CHECK (((active_team_id IS NULL) OR (active_organization_id IS NOT NULL))),
    CONSTRAINT sessions_kind_check CHECK ((kind = ANY (ARRAY['cookie'::text, 'token'::text])))
);
CREATE TABLE public.signing_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    algorithm text NOT NULL COLLATE pg_catalog."C",
    sealed_key text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    signs_from bigint NOT NULL
);
CREATE TABLE public.sso_accounts (
    realm text NOT NULL COLLATE pg_catalog."C",
    provider_id text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    stable_id text COLLATE pg_catalog."C",
    scopes text COLLATE pg_catalog."C",
    sealed_tokens text COLLATE pg_catalog."C",
    updated_at bigint
);
CREATE TABLE public.team_members (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    team_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE public.teams (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint
);
CREATE TABLE public.tenants (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    slug text NOT NULL COLLATE pg_catalog."C",
    logo text COLLATE pg_catalog."C",
    metadata text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    policy text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C"
);
CREATE TABLE public.tickets (
    id text NOT NULL COLLATE pg_catalog."C",
    purpose text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    payload text NOT NULL COLLATE pg_catalog."C",
    expires_at bigint NOT NULL
);
CREATE TABLE public.totp_backup_codes (
    user_id text NOT NULL COLLATE pg_catalog."C",
    code_hash text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.totp_secrets (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sealed_key text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    last_step bigint NOT NULL,
    imported boolean NOT NULL,
    source_sum bigint,
    created_at bigint NOT NULL
);
CREATE TABLE public.user_access (
    user_id text NOT NULL COLLATE pg_catalog."C",
    table_slug text NOT NULL COLLATE pg_catalog."C",
    record_id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.users (
    id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    email text NOT NULL COLLATE pg_catalog."C",
    email_verified boolean NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    image text COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    is_anonymous boolean NOT NULL,
    banned boolean NOT NULL,
    ban_reason text COLLATE pg_catalog."C",
    ban_expires bigint,
    primary_tenant_id text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    password_hash text COLLATE pg_catalog."C",
    email_key text COLLATE pg_catalog."C",
    two_factor_enabled boolean DEFAULT false NOT NULL,
    app_fields text COLLATE pg_catalog."C"
);
INSERT INTO public.archived_sessions VALUES ('01a2aa54-7cf4-7166-a1fe-db2b0eb5520e', 1577836800000, '{"id":"01a2aa54-7cf4-7166-a1fe-db2b0eb5520e","userId":"01a2aa54-7cd1-742b-9b5e-5d2b4cec5863","realm":"main","kind":"token","tenantId":"01a2aa54-7cd9-749b-9b6a-dfb34e4737d0","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"bound":false,"activeOrganizationId":"01a2aa54-7cd9-749b-9b6a-dfb34e4737d0","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7c98-7d34-affc-6134ae117a5e', 1798153993000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2aa54-7c98-7bab-81c6-2aeb54c9fa66","othersRevoked":"false","signsFrom":"2026-12-24T23:13:13.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ca7-7e99-9ad2-97c4fedaefb0', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7cd3-7c20-9ce2-27475773f62f', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7cda-7e49-8b2f-1b4a87727dec', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ce1-7273-a3b2-256cc551f433', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ce3-714f-bff2-cd6cd134aacc', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ce4-7924-9ab4-00ccf0036cf4', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa54-7ce3-7ca0-a0dd-047288646ba2', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ce5-7e9f-a167-ea2ea38b5482', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2aa54-7ce3-7ca0-a0dd-047288646ba2', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7ced-7085-9cf1-2b0c7ad83b5d', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7cfa-7e0d-a959-ab2f02ebfef4', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7cf4-7166-a1fe-db2b0eb5520e', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d07-7077-820a-dd6172064212', 1577836800000, 'session.ended', 'main', 'user', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7cf4-7166-a1fe-db2b0eb5520e', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d20-7b38-b535-c80cc35bdf3b', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d1f-7afd-bdef-fb8a8b855d46', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d63-7498-bb42-6819271feb6f', 1577926800000, 'session.created', 'main', 'user', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d62-7369-a006-a5e23a76aa87', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d63-74d3-900b-649fa3133383', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d62-7369-a006-a5e23a76aa87', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d6b-7072-8654-c7b9bc964953', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d67-71dc-9db5-21df0025b68e', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d70-70d7-81b3-0be122f8b65b', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', NULL, '01a2aa54-7d6e-77e5-8474-ce1f1ea7cade', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d79-7f0e-b5c5-51a8b3617180', 1577926800000, 'session.ended', 'main', 'user', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d67-71dc-9db5-21df0025b68e', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d80-7645-9d32-ee39dcbcb49b', 1577926800000, 'session.created', 'main', 'admin', '01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7d7f-7517-895d-c53f59f8b388', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d83-7134-a21c-81ef8eabdeef', 1577926800000, 'user.created', 'main', 'user', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7d84-77d4-92df-f0ffcb84ca98', 1577926800000, 'session.created', 'main', 'user', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', NULL, '01a2aa54-7d83-78f4-b6bc-069b6e4dce88', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7da8-7489-900c-89336b6e1280', 1577926800000, 'user.created', 'client', 'user', '01a2aa54-7da6-7b04-9b70-e01d3b742414', '01a2aa54-7da6-7b04-9b70-e01d3b742414', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7daa-73e4-ad10-bf0c11dce34f', 1577926800000, 'session.created', 'client', 'user', '01a2aa54-7da6-7b04-9b70-e01d3b742414', '01a2aa54-7da6-7b04-9b70-e01d3b742414', NULL, '01a2aa54-7da9-79ad-9022-6ad6ef22a429', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7daf-7bc9-b1ed-62f26549dcc0', 1577926800000, 'team.created', NULL, 'admin', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', NULL, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"name":"Audit","teamId":"01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7dbc-7b97-91e1-1886938bfdbc', 1577926800000, 'team.member_added', 'main', 'admin', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"name":"Audit","teamId":"01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7dce-7e2f-a18c-562c9b53e4ce', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', NULL, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7e06-7a87-8094-26a7d69671d6', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2aa54-7e05-7b25-b049-b05917f168e5', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7e08-7be0-8903-b6d39430fc3f', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa54-7e05-7b25-b049-b05917f168e5', NULL, '01a2aa54-7e08-72cc-9acb-7acc380dfedc', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7e43-72e4-9332-a5867dcfcd7f', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2aa54-7e05-7b25-b049-b05917f168e5', '01a2aa54-7e05-7b25-b049-b05917f168e5', NULL, '01a2aa54-7e08-72cc-9acb-7acc380dfedc', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa54-7e44-7156-baec-2921fefdd270', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2aa54-7e05-7b25-b049-b05917f168e5', '01a2aa54-7e05-7b25-b049-b05917f168e5', NULL, '01a2aa54-7e08-72cc-9acb-7acc380dfedc', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('da00650084eeacb3b6986afc2727434c0912a7a87b8ee3eb6e48c947113d577a', '8d9156f921e3548642bdaec348cca8c19fb79197f9a63fc0bf44b59f2c1b47f4', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2aa54-7d67-71dc-9db5-21df0025b68e', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'main', 'cookie', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '90946d0c7d13095a107e88fab153f2c622319ad082ffb259cf3d6e5dd0760bde', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL, NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('0f6559b7-4a68-44b9-a6cd-419e1a395a75', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'main', 'grace@example.test', 'member', '01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9', 'pending', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('7cab264895f7d828364324485affdb9cb248f951c2dd6e4e56e1f1c7b7d881dc', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 1612486800000);
INSERT INTO public.known_clients VALUES ('5d2dc2092700599e1e9f8f5df741f7bc56905fe6b3b60ad19e35f851c5861706', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 1612486800000);
INSERT INTO public.known_clients VALUES ('db3de61a9cbf1f0df9a5a6d9279d0f6e9d530fa4b335cbc759aabab61f630554', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', 1612486800000);
INSERT INTO public.known_clients VALUES ('4e41c6b1ad36ae2223bd69a8e096a1b9433f7a91d72a55dac0514f583290724d', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', 1612486800000);
INSERT INTO public.known_clients VALUES ('d54dcf0a0c5016c15b19355f5f36eda0b7cd51365f386c1020e59ca5cc956604', '01a2aa54-7da6-7b04-9b70-e01d3b742414', 1612486800000);
INSERT INTO public.known_clients VALUES ('4e373120aaad9495bc93b95f559307bccfafd4cd457784a7b57977c5a655d623', '01a2aa54-7da6-7b04-9b70-e01d3b742414', 1612486800000);
INSERT INTO public.members VALUES ('01a2aa54-7cdf-748f-9de7-b0884ecfbf66', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIJPqapx/QbTdY5CmQXs1irwnOP+7nlll7GyxQ9sIme4M', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('921d7c791fc76a8e3a68d2968cdde150', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('cd93d03970d5a9bf02d82dcf6e01d22d', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('a73c4f884b238c0741b4e4ee9f224324', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('6d590986a51be81a568b18c4b2960f82', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2aa54-7cf4-7166-a1fe-db2b0eb5520e', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2aa54-7d1f-7afd-bdef-fb8a8b855d46', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, 7562892061196691733, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, -8150257926492353440, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2aa54-7d1f-7afd-bdef-fb8a8b855d46', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'main', 'token', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, 'fdde0096d4f9c1ac084934ed520e753964ae9a306b8b91f550ce7b4307c9914b', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7d6e-77e5-8474-ce1f1ea7cade', '01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '298000a172ceeb696125457760efc65a232c4c2ea4bb05a7d1a8e5aff8779d03', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7d7f-7517-895d-c53f59f8b388', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'main', 'cookie', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', NULL, '01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', '["billing"]', 0, NULL, NULL, '01a2aa54-7d6e-77e5-8474-ce1f1ea7cade', '0e103bf9d8963cffff7c0f294cb866eb3e7770c163ee5f8b3e51a1561900f02e', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7d83-78f4-b6bc-069b6e4dce88', '01a2aa54-7d82-75ae-b859-5237b6cc9b3a', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'e5719a452d71943e62d412f4c0daddfc16e4793528a6b883f8295dd3859b8a43', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7da9-79ad-9022-6ad6ef22a429', '01a2aa54-7da6-7b04-9b70-e01d3b742414', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '6e950a88b3aec1ec4ed4000756fdbe4cca2bed3c7f5746aa2abec56bb3693186', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7d62-7369-a006-a5e23a76aa87', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'main', 'cookie', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, 'c41017a373ba11e084d193dd7d8b95a7026361a6be256830228aa3cda3a64e63', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa54-7e08-72cc-9acb-7acc380dfedc', '01a2aa54-7e05-7b25-b049-b05917f168e5', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '85e3661bb23ee3d164f94e6fd15a2aef30452eebf2905096628870b75e470dda', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa', NULL, NULL, NULL, NULL);
INSERT INTO public.signing_keys VALUES ('01a2aa54-7c98-7bab-81c6-2aeb54c9fa66', 'EdDSA', 'VKpSfd8eVRG5RU0B5u-5_Mzv531VYhEWJD0VmqpRCgknq9GNpuz8g75ncOanvb0NSIP0zRmyTeTgyIJmtpDwBg1Zx5FX3Bpcmj-AiA', '005f861d002e', 1798153993000, 1798153993000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2aa54-7dbc-7b3d-b6a1-7b11586190bc', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', '01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 1577926800000);
INSERT INTO public.teams VALUES ('01a2aa54-7daf-7ba7-b72a-f71a28bb6ac9', '01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2aa54-7cd9-749b-9b6a-dfb34e4737d0', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('4f2da7ae2da58fe647f68b942f9ca69ee7b2b2bbafaf2744a42f8ed2f3ee5034', 'first admin', 'main', 'first admin', '', 1798157593000);
INSERT INTO public.tickets VALUES ('a47afc60e21f6c59e7c0471cb7013e14ee82d5ecedef561c3922d3306e26dd03', 'verify address at sign-in', 'client', '01a2aa54-7da6-7b04-9b70-e01d3b742414', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('243cf6cca9848ac07fd4ce8fe052d35f2381bc8a627cdc613d26e373e527da7d', 'reset password', 'main', '01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('dfaa43bb0dd7c86ab82162369fd03d409dc9f0edb6f9cbffa788ddb25722ef21', 'replaced session token', 'main', '01a2aa54-7e08-72cc-9acb-7acc380dfedc', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', '2afc750a40d814f2292ab6de7971f37924b33f8242f5e32ec50525b94f3ff45e');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'b8448ca53cd64750c6c096a0f2a8585a5a554293cfef6e21fdab010a1bb1ea59');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'acee96a7f8768cae5ab7ce1f5d6e4e2685887b9cb79aa48569dd7b1745d6cba9');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'b38e263cd898402e425f05aaa37d6a9e63631225dac64e8483e0f53678b097bb');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'e00fd61cf62cc3f17ad8f4b4e5744d66f5b13c7960b2bb4a636ee82841e2ec8c');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', '4a1915950137337cd12ba620951140f3ee93ec80d61f7aca316c4376b0dfb96a');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'c50aa9425c64e26c41da22a3d360fac7142122723a42d6b26e3ffe564f27d9cc');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', '410f0a383193577f4841195cb2b4b4991fcd52f23219446eaa479727164a9645');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', '1c59c03d0ab1dcace09246c50353db88b303eb9f0c9f43abdf7ac186d8d77696');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'af845eb9fa6b327fb5d6ef8c0bcad26f6180f318207e2d243de8b66835deb635');
INSERT INTO public.totp_secrets VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'DiNovEkMUraudR59eQhMC73pRzdWxZl6PVfWG2JOakAacT4HPIrpxSS_rfZKOjRn', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2aa54-7c9f-7adb-ac9e-99c1ee7681de', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa54-7cd1-742b-9b5e-5d2b4cec5863', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$NSFLHChvoYev2JbRNGkJbQ$FoxYiocWCtOOYCoq9eh7APmRs2rcUJl45p5yPqpbiv0', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa54-7ce3-7ca0-a0dd-047288646ba2', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa54-7d82-75ae-b859-5237b6cc9b3a', 'main', 'dmgojlzztl5to4nikkjci5zgzd@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa54-7da6-7b04-9b70-e01d3b742414', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$COELHhy6qNx+KCLH+OY0cw$f5H4xzvaQR953moD7wV5Vc9QZCoojMmNP/+ElPx0yEY', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa54-7e05-7b25-b049-b05917f168e5', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$XcT9lalBWNF1a3Ur9iaBFA$84HxYXjhnhAzyo66by5MZTx6E78aGXALBgR+zBJK/Gk', NULL, true, NULL);
ALTER TABLE ONLY public.archived_sessions
    ADD CONSTRAINT archived_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_deliveries
    ADD CONSTRAINT audit_deliveries_pkey PRIMARY KEY (endpoint_id, event_id);
ALTER TABLE ONLY public.audit_events
    ADD CONSTRAINT audit_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_numbering
    ADD CONSTRAINT audit_numbering_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_webhooks
    ADD CONSTRAINT audit_webhooks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_mail_queue
    ADD CONSTRAINT auth_mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.email_codes
    ADD CONSTRAINT email_codes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ended_sessions
    ADD CONSTRAINT ended_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.imported_rows
    ADD CONSTRAINT imported_rows_pkey PRIMARY KEY (kind, id);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.known_clients
    ADD CONSTRAINT known_clients_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_user_id_key UNIQUE (tenant_id, user_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_credential_id_key UNIQUE (credential_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.provider_logins
    ADD CONSTRAINT provider_logins_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rate_limits
    ADD CONSTRAINT rate_limits_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.refresh_chains
    ADD CONSTRAINT refresh_chains_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.refresh_chains
    ADD CONSTRAINT refresh_chains_session_id_key UNIQUE (session_id);
ALTER TABLE ONLY public.refresh_history
    ADD CONSTRAINT refresh_history_pkey PRIMARY KEY (chain_id, "position");
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.session_tallies
    ADD CONSTRAINT session_tallies_pkey PRIMARY KEY (tenant_id, realm, chart, hour, label);
ALTER TABLE ONLY public.session_tally_progress
    ADD CONSTRAINT session_tally_progress_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sso_accounts
    ADD CONSTRAINT sso_accounts_pkey PRIMARY KEY (realm, provider_id, subject);
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_team_id_user_id_key UNIQUE (team_id, user_id);
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_tenant_id_id_key UNIQUE (tenant_id, id);
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_slug_key UNIQUE (slug);
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.totp_backup_codes
    ADD CONSTRAINT totp_backup_codes_pkey PRIMARY KEY (user_id, code_hash);
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_pkey PRIMARY KEY (user_id, table_slug, record_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_realm_email_key UNIQUE (realm, email);
CREATE INDEX archived_sessions_by_end ON public.archived_sessions USING btree (revoked_at, id);
CREATE INDEX audit_deliveries_due ON public.audit_deliveries USING btree (endpoint_id, next_try_at);
CREATE INDEX audit_deliveries_failed ON public.audit_deliveries USING btree (endpoint_id, created_at, event_id) WHERE (failures > 0);
CREATE INDEX audit_events_by_age ON public.audit_events USING btree (at, id);
CREATE INDEX audit_events_by_position ON public.audit_events USING btree ("position") WHERE ("position" <> 0);
CREATE INDEX audit_events_by_session ON public.audit_events USING btree (session_id, at, id) WHERE (session_id IS NOT NULL);
CREATE INDEX audit_events_by_tenant ON public.audit_events USING btree (tenant_id, at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX audit_events_by_type ON public.audit_events USING btree (type, at) WHERE (type <> 'session.created'::text);
CREATE INDEX audit_events_by_user ON public.audit_events USING btree (user_id, at, id) WHERE (user_id IS NOT NULL);
CREATE INDEX audit_events_revocations ON public.audit_events USING btree (revoked_until, id) WHERE (revoked_until IS NOT NULL);
CREATE INDEX audit_events_unnumbered ON public.audit_events USING btree (at, id) WHERE ("position" IS NULL);
CREATE INDEX auth_mail_queue_by_next_try ON public.auth_mail_queue USING btree (next_try_at, id);
CREATE INDEX auth_mail_queue_by_topic ON public.auth_mail_queue USING btree (topic) WHERE (topic IS NOT NULL);
CREATE INDEX email_codes_by_expiry ON public.email_codes USING btree (expires_at);
CREATE INDEX email_codes_by_slot ON public.email_codes USING btree (slot);
CREATE INDEX ended_sessions_at_risk ON public.ended_sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX ended_sessions_by_active_organization ON public.ended_sessions USING btree (active_organization_id, created_at, id) WHERE (active_organization_id <> COALESCE(tenant_id, ''::text));
CREATE INDEX ended_sessions_by_address ON public.ended_sessions USING btree (ip_address, created_at, id);
CREATE INDEX ended_sessions_by_age ON public.ended_sessions USING btree (created_at, id);
CREATE INDEX ended_sessions_by_end ON public.ended_sessions USING btree (revoked_at);
CREATE INDEX ended_sessions_by_group ON public.ended_sessions USING btree ((((((realm || ' '::text) || platform) ||
CASE
    WHEN (risk_score > 0) THEN ' 1 '::text
    ELSE ' 0 '::text
END) || auth_method)), ((created_at + 0)));
CREATE INDEX ended_sessions_by_tenant ON public.ended_sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX ended_sessions_by_token ON public.ended_sessions USING btree (token_hash);
CREATE INDEX ended_sessions_by_user ON public.ended_sessions USING btree (user_id, created_at, id);
CREATE INDEX invitations_by_email ON public.invitations USING btree (email, realm) WHERE (status = 'pending'::text);
CREATE INDEX invitations_by_inviter ON public.invitations USING btree (inviter_id);
CREATE INDEX invitations_by_tenant ON public.invitations USING btree (tenant_id, created_at, id);
CREATE INDEX known_clients_by_expiry ON public.known_clients USING btree (expires_at);
CREATE INDEX known_clients_by_user ON public.known_clients USING btree (user_id, expires_at);
CREATE INDEX members_by_user ON public.members USING btree (user_id);
CREATE INDEX passkeys_by_user ON public.passkeys USING btree (user_id);
CREATE INDEX provider_logins_by_expiry ON public.provider_logins USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX provider_logins_by_session ON public.provider_logins USING btree (session_id);
CREATE INDEX provider_logins_by_sid ON public.provider_logins USING btree (provider_id, sid) WHERE (sid IS NOT NULL);
CREATE INDEX provider_logins_by_subject ON public.provider_logins USING btree (provider_id, subject);
CREATE INDEX rate_limits_by_expiry ON public.rate_limits USING btree (expires_at);
CREATE INDEX refresh_chains_by_age ON public.refresh_chains USING btree (oldest_at);
CREATE INDEX refresh_history_by_digest ON public.refresh_history USING btree (digest);
CREATE INDEX session_tallies_by_hour ON public.session_tallies USING btree (hour);
CREATE INDEX sessions_at_risk ON public.sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX sessions_by_active_organization ON public.sessions USING btree (active_organization_id, created_at, id) WHERE (active_organization_id <> COALESCE(tenant_id, ''::text));
CREATE INDEX sessions_by_address ON public.sessions USING btree (ip_address, created_at, id);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at, id);
CREATE INDEX sessions_by_deadline ON public.sessions USING btree (deadline);
CREATE INDEX sessions_by_group ON public.sessions USING btree ((((((realm || ' '::text) || platform) ||
CASE
    WHEN (risk_score > 0) THEN ' 1 '::text
    ELSE ' 0 '::text
END) || auth_method)), ((created_at + 0)));
CREATE INDEX sessions_by_parent ON public.sessions USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX sessions_by_tenant ON public.sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX sessions_by_user ON public.sessions USING btree (user_id, created_at, id);
CREATE INDEX sso_accounts_by_stable_id ON public.sso_accounts USING btree (realm, provider_id, stable_id) WHERE (stable_id IS NOT NULL);
CREATE INDEX sso_accounts_by_user ON public.sso_accounts USING btree (user_id);
CREATE INDEX team_members_by_user ON public.team_members USING btree (user_id, tenant_id);
CREATE INDEX tenants_by_age ON public.tenants USING btree (created_at, id);
CREATE INDEX tickets_by_expiry ON public.tickets USING btree (expires_at);
CREATE INDEX tickets_by_subject ON public.tickets USING btree (subject, purpose);
CREATE INDEX totp_secrets_by_secret ON public.totp_secrets USING btree (secret_id);
CREATE INDEX users_anonymous ON public.users USING btree (id) WHERE is_anonymous;
CREATE INDEX users_by_age ON public.users USING btree (realm, created_at, id);
CREATE UNIQUE INDEX users_by_email_key ON public.users USING btree (email_key, realm) WHERE (email_key <> ''::text);
CREATE INDEX users_by_primary_tenant ON public.users USING btree (primary_tenant_id) WHERE (primary_tenant_id IS NOT NULL);
CREATE INDEX users_by_role ON public.users USING btree (role, realm) WHERE (role <> 'user'::text);
CREATE INDEX users_without_email_key ON public.users USING btree (created_at, id) WHERE (email_key = ''::text);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_inviter_id_fkey FOREIGN KEY (inviter_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.known_clients
    ADD CONSTRAINT known_clients_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.provider_logins
    ADD CONSTRAINT provider_logins_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.sso_accounts
    ADD CONSTRAINT sso_accounts_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_tenant_id_team_id_fkey FOREIGN KEY (tenant_id, team_id) REFERENCES public.teams(tenant_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_tenant_id_user_id_fkey FOREIGN KEY (tenant_id, user_id) REFERENCES public.members(tenant_id, user_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_backup_codes
    ADD CONSTRAINT totp_backup_codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_primary_tenant_id_fkey FOREIGN KEY (primary_tenant_id) REFERENCES public.tenants(id) ON DELETE SET NULL;
