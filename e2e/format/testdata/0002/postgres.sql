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
    claimed_until bigint,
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
INSERT INTO public.archived_sessions VALUES ('01a2aa63-9d3b-7d87-a7e9-09635bacf2af', 1577836800000, '{"id":"01a2aa63-9d3b-7d87-a7e9-09635bacf2af","userId":"01a2aa63-9d30-7909-b91f-0922716e2233","realm":"main","kind":"token","tenantId":"01a2aa63-9d32-7a25-9adb-0fd076b1a5d4","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"bound":false,"activeOrganizationId":"01a2aa63-9d32-7a25-9adb-0fd076b1a5d4","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d13-7358-8018-1e7b044b3e22', 1798154984000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2aa63-9d13-722d-ab9e-4602bc6f8728","othersRevoked":"false","signsFrom":"2026-12-24T23:29:44.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d17-7a9e-80a8-2b65ab2fe87c', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa63-9d15-7c64-a314-e41559994afc', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d31-78f0-960c-04ce6e01a45c', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d33-7337-a43f-d7e6550d71e1', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d35-75a2-9363-f43e66712b53', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d36-72de-9c55-f12695e68339', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d37-70d3-9505-22ac84c8f1d2', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa63-9d36-7a26-bc21-95d74d6880e8', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d37-7c3c-a1fa-e43e6339bccf', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2aa63-9d36-7a26-bc21-95d74d6880e8', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d39-7f25-88fb-6f44a2c2a42d', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d3d-7d07-87c4-5f04be053e7f', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d3b-7d87-a7e9-09635bacf2af', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d42-770f-9e5a-77084a905e63', 1577836800000, 'session.ended', 'main', 'user', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d3b-7d87-a7e9-09635bacf2af', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d50-7d68-aa3a-12f4d60f5241', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d4f-7c22-b278-e440955de2f4', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d7c-72a5-b7fa-43d1af724f37', 1577926800000, 'session.created', 'main', 'user', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d7b-73da-93a8-8b1c69fcb6fd', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d7c-72cb-b585-a5d617131a85', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d7b-73da-93a8-8b1c69fcb6fd', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d7f-7aab-bde2-27020c079b4e', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d7e-7e32-962f-f3f119061f25', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d81-7261-89a7-7192aff45231', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa63-9d15-7c64-a314-e41559994afc', NULL, '01a2aa63-9d80-7967-b6bf-bace29a4fc19', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d83-713a-a1cc-c391218114d3', 1577926800000, 'session.ended', 'main', 'user', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d7e-7e32-962f-f3f119061f25', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d87-7ee2-9de3-0b8e5c066bdb', 1577926800000, 'session.created', 'main', 'admin', '01a2aa63-9d15-7c64-a314-e41559994afc', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d87-73c5-ad94-f4dd3268afcc', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d8a-7040-99e1-a1fc9f1d3dcf', 1577926800000, 'user.created', 'main', 'user', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9d8b-72aa-9aef-a0036efd3bc1', 1577926800000, 'session.created', 'main', 'user', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', NULL, '01a2aa63-9d8a-7729-8d62-fd60145b18bc', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9da5-7223-81d0-e1b82e2a9a3f', 1577926800000, 'user.created', 'client', 'user', '01a2aa63-9da4-7363-b86c-ad737345a015', '01a2aa63-9da4-7363-b86c-ad737345a015', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9da6-7708-9e2c-1bf7881f774a', 1577926800000, 'session.created', 'client', 'user', '01a2aa63-9da4-7363-b86c-ad737345a015', '01a2aa63-9da4-7363-b86c-ad737345a015', NULL, '01a2aa63-9da6-70ef-b6f1-603778aaa92d', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9da9-7c2b-bedd-d9a4d029e2b5', 1577926800000, 'team.created', NULL, 'admin', '01a2aa63-9d30-7909-b91f-0922716e2233', NULL, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"name":"Audit","teamId":"01a2aa63-9da9-7c16-882f-76e9dcadd2d0"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9dad-7427-b3f4-345f485ac596', 1577926800000, 'team.member_added', 'main', 'admin', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d30-7909-b91f-0922716e2233', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"name":"Audit","teamId":"01a2aa63-9da9-7c16-882f-76e9dcadd2d0"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9db4-7e09-a562-c7a65de5ee03', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2aa63-9d30-7909-b91f-0922716e2233', NULL, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9dd3-7cbb-9701-600bf2070146', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9dd5-7aab-8323-64a0628b57e8', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', NULL, '01a2aa63-9dd5-73eb-b3f0-dc96f2dd2390', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9e1c-7171-9c6d-ebccbb3c0a11', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', NULL, '01a2aa63-9dd5-73eb-b3f0-dc96f2dd2390', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa63-9e1c-7b1e-a9be-540cdf4ec6d7', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', NULL, '01a2aa63-9dd5-73eb-b3f0-dc96f2dd2390', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, NULL, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('c733c960742d5b7b6277350e420b9db663263f486ce2c06ccc64ee55eff8cca0', 'cbdbb2d61d0060f3ea6b73e6efcd4e10f3b2eb76fcdef2f152d162160d929bd8', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2aa63-9d7e-7e32-962f-f3f119061f25', '01a2aa63-9d30-7909-b91f-0922716e2233', 'main', 'cookie', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, 'bfa982efbcd8e31d0cad5096b76ee9e04c1078fb8f1611d251cff34fe9e1e02b', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL, NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('98c03e9c-66b1-4c03-9871-72bbc34d0002', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'main', 'grace@example.test', 'member', '01a2aa63-9da9-7c16-882f-76e9dcadd2d0', 'pending', '01a2aa63-9d30-7909-b91f-0922716e2233', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('71c98cd3ba8f48139be02e2068b0fcb651583e5e437964a9f8c0cf96fafa9afc', '01a2aa63-9d30-7909-b91f-0922716e2233', 1612486800000);
INSERT INTO public.known_clients VALUES ('b0e189925da50380bd24bbd70e79cc9a39984272f4dd10eb504c0c7f2bc04d56', '01a2aa63-9d30-7909-b91f-0922716e2233', 1612486800000);
INSERT INTO public.known_clients VALUES ('b6b3351f80905f4b46d9a683683b2ff80126464e187a9a4a8a6fb1e64aa65ec8', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', 1612486800000);
INSERT INTO public.known_clients VALUES ('b3d7f1b6e4baadc8d0827e26b7cf12ef319ba901553bea297a42b9454d929a1f', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', 1612486800000);
INSERT INTO public.known_clients VALUES ('28390a6a398939f978fcd0571a6fa0d2823a4ab289198180d2a9e630ba94d4c2', '01a2aa63-9da4-7363-b86c-ad737345a015', 1612486800000);
INSERT INTO public.known_clients VALUES ('5cf8357fdd76b6ec80c574cc4e2882641c8fcb6429531c425fe4ec81440b3701', '01a2aa63-9da4-7363-b86c-ad737345a015', 1612486800000);
INSERT INTO public.members VALUES ('01a2aa63-9d34-7a5a-9de1-31cd70b60bed', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9d30-7909-b91f-0922716e2233', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2aa63-9d30-7909-b91f-0922716e2233', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIDknt/kqyRl55baTLCH8xW2VZeunpWDlZvhEMAnDsB1d', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('a99133ddf9a936e43b8bdbca76bbad06', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('ab406baccf88b1198c622dcac6750251', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('9186e566cbe32bb8e3c600595f93d1c6', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('b488051cf92a5e804e143717f8beae4e', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2aa63-9d3b-7d87-a7e9-09635bacf2af', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2aa63-9d4f-7c22-b278-e440955de2f4', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, -8916642975384649060, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, -6436269599100181331, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2aa63-9d4f-7c22-b278-e440955de2f4', '01a2aa63-9d30-7909-b91f-0922716e2233', 'main', 'token', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '140e480e19a48a9021e3b3e3dad9e4c7b1a2f5153dc7d768f9801d2d2bb9b98c', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9d80-7967-b6bf-bace29a4fc19', '01a2aa63-9d15-7c64-a314-e41559994afc', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '8a75ec2d6f2a4d81fd400b7bbe3ba3b03a39840fd1bf94ace0682413a2fe89a4', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9d87-73c5-ad94-f4dd3268afcc', '01a2aa63-9d30-7909-b91f-0922716e2233', 'main', 'cookie', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', NULL, '01a2aa63-9d15-7c64-a314-e41559994afc', '["billing"]', 0, NULL, NULL, '01a2aa63-9d80-7967-b6bf-bace29a4fc19', '1df471da5dab383b1ca1889da8c214d5e7078b09acb18c9b804bf85e631c09ec', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9d8a-7729-8d62-fd60145b18bc', '01a2aa63-9d89-76bc-93f0-28fb9f923bf5', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'c575a916bab4b24985e16684c85ccca40f79fa3312c6e776f690238fc1ba12fd', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9da6-70ef-b6f1-603778aaa92d', '01a2aa63-9da4-7363-b86c-ad737345a015', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'b2e12ca4bb466ab61bf32d61ea87479d92ceac3e8af889ceb0e67d9be42c3f07', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9d7b-73da-93a8-8b1c69fcb6fd', '01a2aa63-9d30-7909-b91f-0922716e2233', 'main', 'cookie', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9da9-7c16-882f-76e9dcadd2d0', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '142d80968ca58a80bd2d2680c87e0ebcde1c2bede6108606046997640281aa09', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa63-9dd5-73eb-b3f0-dc96f2dd2390', '01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '9e60a9a744066bc42f42fc94273b92783356867f4e3201f100377ead2a4ca798', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa', NULL, NULL, NULL, NULL);
INSERT INTO public.signing_keys VALUES ('01a2aa63-9d13-722d-ab9e-4602bc6f8728', 'EdDSA', 'oXexGaAWgqQlJSyQ-ByE6kS3VvDiHok5o184iXugJGjJ2ctUncqULoH4SXJflVyLs6Tf7JNpq4g3lBKC8r4JqYd6Y3aZU4827OS-bw', '005f861d002e', 1798154984000, 1798154984000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2aa63-9d30-7909-b91f-0922716e2233', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2aa63-9dad-740d-96fd-eea8e4c1812b', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', '01a2aa63-9da9-7c16-882f-76e9dcadd2d0', '01a2aa63-9d30-7909-b91f-0922716e2233', 1577926800000);
INSERT INTO public.teams VALUES ('01a2aa63-9da9-7c16-882f-76e9dcadd2d0', '01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2aa63-9d32-7a25-9adb-0fd076b1a5d4', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('60724f08cb258bcfb96106f9e15401795541feba283dd1a862535f505bc73709', 'first admin', 'main', 'first admin', '', 1798158584000);
INSERT INTO public.tickets VALUES ('46737c26832d21f098d4c3ede1e944f74035dad70b52660225a4dd45e5e19b9c', 'verify address at sign-in', 'client', '01a2aa63-9da4-7363-b86c-ad737345a015', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('d220e9d3a68594d7ac2385554f68065021ba88bbd705970dc3109a6dc4a4f06a', 'reset password', 'main', '01a2aa63-9d30-7909-b91f-0922716e2233', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('c725fc1c91f2f121b9a7e67d20d988581d5d09260f6466626ad096e10c635f8d', 'replaced session token', 'main', '01a2aa63-9dd5-73eb-b3f0-dc96f2dd2390', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'b90f6e1d9ff72fde7bdefea2c3ae3fcac4fac713274efa71af411a7dd47035c1');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'ef568a31a4c308475c2e51c98c12ec0fe1dc68f8fb16604b83fa42720cd07bbf');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'ae00160026589c7484dc1534563b220ede46d33bff1900a0a8705245f613e14b');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '8dde72269ce596ae1bd8d99c8c0f209812d37a6b16623c138beaba9e59f7bac6');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '5ce54db2fa730230eb39cc1080e4eb25aef0d3aed194708798e6c97aa3c749c2');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '25b967c1156cb66017a25e7a7479eec13d8f8e0ef2cbf181148dfa5f2cc3980f');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '87f93178ebd89a3a829136973c29a1e85c230bf652adb690c79e8f9510b448bf');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'e03da352d6cfcbffe47bed048c63cca4f06355ecf41d7d80f4981473975ebcba');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'eabbee2c04798d1b4860010e9aac60215ad726a30f077ca59e528dbefb274527');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '82ed065d491f1c1d521088dfddff960e7f8d372b8125f0373240d1dbbe0a7d38');
INSERT INTO public.totp_secrets VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', '3qxAL6K0XNDUEXzv9bhcPL7QpoENb4RBEDqZjoXJGeMLbMHQ3bxXFPExelPGPQXH', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2aa63-9d30-7909-b91f-0922716e2233', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2aa63-9d15-7c64-a314-e41559994afc', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa63-9d30-7909-b91f-0922716e2233', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$2UVryeiMvRSUP2SNizuE8w$YcNY+kYMfcAIupJWpHTFnc857/dIZSHkpQNN4D9iyZY', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa63-9d36-7a26-bc21-95d74d6880e8', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa63-9d89-76bc-93f0-28fb9f923bf5', 'main', 'i6qn3ecc333pt367c37wnr2j54@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa63-9da4-7363-b86c-ad737345a015', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$e+hyBjgMrvg9x94SVcAUbQ$/jRrwS3i9fq0r+wdgLmWp3fwIi6wci9fTcdjtHwtUrw', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa63-9dd2-7e33-ad1a-9a8818ab45ed', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$T63KwIN8Ps+/5/lT/nUyxg$Xilzqiz/ink8ZbBN4JqmDmQ9+ARC0LrnKpUbiDP38PM', NULL, true, NULL);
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
