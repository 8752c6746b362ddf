CREATE TABLE public.archived_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    revoked_at bigint NOT NULL,
    record text NOT NULL COLLATE pg_catalog."C"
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
    detail text COLLATE pg_catalog."C"
);
CREATE TABLE public.email_codes (
    id text NOT NULL COLLATE pg_catalog."C",
    code_hash text NOT NULL COLLATE pg_catalog."C",
    misses integer NOT NULL,
    good_until bigint NOT NULL,
    expires_at bigint NOT NULL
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
CREATE TABLE public.members (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL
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
CREATE TABLE public.rate_limits (
    id text NOT NULL COLLATE pg_catalog."C",
    hits integer NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.schema_version (
    version integer NOT NULL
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
    transient boolean NOT NULL,
    refreshes integer NOT NULL,
    terms text NOT NULL COLLATE pg_catalog."C",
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
CREATE TABLE public.spent_tokens (
    token_hash text NOT NULL COLLATE pg_catalog."C",
    session_id text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    created_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    revoked_at bigint NOT NULL,
    revoke_reason text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.sso_accounts (
    realm text NOT NULL COLLATE pg_catalog."C",
    provider_id text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL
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
    password_hash text COLLATE pg_catalog."C"
);
INSERT INTO public.archived_sessions VALUES ('01a29947-d19c-7131-bda0-d0b8d1e71f01', 1577836800000, '{"id":"01a29947-d19c-7131-bda0-d0b8d1e71f01","userId":"01a29947-d18a-74dd-b62f-0708efd21402","realm":"main","kind":"token","tenantId":"01a29947-d18e-7c8a-ad4c-da1e4d609bf7","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","activeOrganizationId":"01a29947-d18e-7c8a-ad4c-da1e4d609bf7","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT","refreshTokens":[{"id":"f2650be6-a88c-535c-8620-a2fdc3ed3f02","createdAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-01-08T00:00:00.000Z","revokedAt":"2020-01-01T00:00:00.000Z","revokeReason":"USER_LOGOUT"}]}');
INSERT INTO public.audit_events VALUES ('01a29947-d163-7760-a5b7-3098e3187237', 1797867950000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a29947-d163-75e8-9278-cdbbafb5663c","othersRevoked":"false","signsFrom":"2026-12-21T15:45:50.000Z"}');
INSERT INTO public.audit_events VALUES ('01a29947-d168-7ec6-8c52-be23fa459a29', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29947-d167-79ef-a920-fcfdaf52ef5b', NULL, NULL, NULL, '{"role":"admin"}');
INSERT INTO public.audit_events VALUES ('01a29947-d18c-7ac9-a319-9cb878966c5d', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29947-d190-700c-83f7-c5b9744d80a0', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"slug":"acme"}');
INSERT INTO public.audit_events VALUES ('01a29947-d193-7d8a-9f44-115325c10a09', 1577836800000, 'member.added', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"role":"owner"}');
INSERT INTO public.audit_events VALUES ('01a29947-d195-71a6-b606-c1d48b969516', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}');
INSERT INTO public.audit_events VALUES ('01a29947-d196-72c1-b828-eab5340f9ff4', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29947-d195-7d78-b933-82c6985ff6b2', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29947-d196-7ca5-9bbf-3c12785415ff', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a29947-d195-7d78-b933-82c6985ff6b2', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a29947-d199-76a8-88cc-64a3c204f7ed', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}');
INSERT INTO public.audit_events VALUES ('01a29947-d19e-7c81-b73f-f820f9d138d5', 1577836800000, 'session.created', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d19c-7131-bda0-d0b8d1e71f01', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1a2-78d3-b840-2a5c0af02c7e', 1577836800000, 'session.ended', 'main', 'user', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d19c-7131-bda0-d0b8d1e71f01', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a29947-d1ab-7ede-8170-003368ddf781', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1aa-7bd1-8531-d63bb1f24583', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1cf-72c6-af72-b0c5db502110', 1577926800000, 'session.created', 'main', 'user', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1cd-7ed4-a36a-c73c56ca4798', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1cf-72f7-a9d3-ab2c1cf810da', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1cd-7ed4-a36a-c73c56ca4798', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1d1-7bea-8e29-b962726fb8c0', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1d1-718a-80fc-72218d2b1cd1', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1d3-75cb-a2e4-ec68f5f3a796', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29947-d167-79ef-a920-fcfdaf52ef5b', NULL, '01a29947-d1d2-79f7-8ff6-951e1991bbe0', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1d4-7e88-95e7-87f318aa6521', 1577926800000, 'session.ended', 'main', 'user', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1d1-718a-80fc-72218d2b1cd1', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a29947-d1d8-7793-a73b-a9863de0971a', 1577926800000, 'session.created', 'main', 'admin', '01a29947-d167-79ef-a920-fcfdaf52ef5b', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1d7-7e3c-8baf-51007b5774db', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1da-79cf-ad52-cf84b775471a', 1577926800000, 'user.created', 'main', 'user', '01a29947-d1da-7507-8af3-6c0ee39930f6', '01a29947-d1da-7507-8af3-6c0ee39930f6', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1db-7cf9-a632-cbfc184f41d1', 1577926800000, 'session.created', 'main', 'user', '01a29947-d1da-7507-8af3-6c0ee39930f6', '01a29947-d1da-7507-8af3-6c0ee39930f6', NULL, '01a29947-d1db-70d8-938d-4f6129f651e5', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1f8-7859-9447-c55c532780b3', 1577926800000, 'user.created', 'client', 'user', '01a29947-d1f7-7bf3-9638-275d10048f0a', '01a29947-d1f7-7bf3-9638-275d10048f0a', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1f9-7632-b627-ff593f0a5124', 1577926800000, 'session.created', 'client', 'user', '01a29947-d1f7-7bf3-9638-275d10048f0a', '01a29947-d1f7-7bf3-9638-275d10048f0a', NULL, '01a29947-d1f9-7180-b71a-0cc72a196da5', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29947-d1fc-7088-b0c4-3a74b38e14bb', 1577926800000, 'team.created', NULL, 'admin', '01a29947-d18a-74dd-b62f-0708efd21402', NULL, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"name":"Audit","teamId":"01a29947-d1fc-706d-be21-1a397a56f6a5"}');
INSERT INTO public.audit_events VALUES ('01a29947-d200-7121-bbda-7ddc99face28', 1577926800000, 'team.member_added', 'main', 'admin', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18a-74dd-b62f-0708efd21402', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"name":"Audit","teamId":"01a29947-d1fc-706d-be21-1a397a56f6a5"}');
INSERT INTO public.audit_events VALUES ('01a29947-d207-7ebf-858c-41311b45c109', 1577926800000, 'invitation.sent', 'main', 'admin', '01a29947-d18a-74dd-b62f-0708efd21402', NULL, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '{"email":"grace@example.test","role":"member"}');
INSERT INTO public.email_codes VALUES ('716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', '15f0060ab265b0ccfe52a42cfc40e15f245a483bd83b9a0c98dc0993ba574213', 0, 1577927100000, 1577930400000);
INSERT INTO public.ended_sessions VALUES ('01a29947-d1d1-718a-80fc-72218d2b1cd1', '01a29947-d18a-74dd-b62f-0708efd21402', 'main', 'cookie', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '0d5b20fc3c217c344a9e25aec1463719f81066bff1fc56b454fc73f85e9a3e30', 1577926800000, NULL, 'USER_LOGOUT');
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('a6dc647b-23f7-4078-a681-ea6b7b97e859', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'main', 'grace@example.test', 'member', '01a29947-d1fc-706d-be21-1a397a56f6a5', 'pending', '01a29947-d18a-74dd-b62f-0708efd21402', 1577926800000, 1578099600000);
INSERT INTO public.members VALUES ('01a29947-d192-734c-80ba-e8c27d0b10ae', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d18a-74dd-b62f-0708efd21402', 'owner', 1577836800000);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a29947-d18a-74dd-b62f-0708efd21402', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIMZldhkiCqpZuPIbp/7Uj4Z8Vz8GA10qqXMR5J8pJzcB', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('6997de4ca68e95249b2497e75b446310', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('98b32b67ae08154d577b91a35e705cea', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('af942da349c84315a28cf5410e945eca', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.sessions VALUES ('01a29947-d1aa-7bd1-8531-d63bb1f24583', '01a29947-d18a-74dd-b62f-0708efd21402', 'main', 'token', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, 'f1bc650ae1d2ae4eeeea16681c64074970b7f0c543f946bb46708f0d9cd9f3cf', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}');
INSERT INTO public.sessions VALUES ('01a29947-d1d2-79f7-8ff6-951e1991bbe0', '01a29947-d167-79ef-a920-fcfdaf52ef5b', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'de2ffc4f3f437e532074dd391d128b2db0c612a1c7f784ce909b29b7f8fada53', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a29947-d1d7-7e3c-8baf-51007b5774db', '01a29947-d18a-74dd-b62f-0708efd21402', 'main', 'cookie', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', NULL, '01a29947-d167-79ef-a920-fcfdaf52ef5b', '["billing"]', 0, NULL, NULL, '01a29947-d1d2-79f7-8ff6-951e1991bbe0', '1fb65d75ef8e1563133a29466317e17fbc536863218639550144acc8ac243dcd', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a29947-d1db-70d8-938d-4f6129f651e5', '01a29947-d1da-7507-8af3-6c0ee39930f6', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'ed4ca7ae110bf64bef8bc23e895fd182409e8a9c223c517f89a258272146637f', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a29947-d1f9-7180-b71a-0cc72a196da5', '01a29947-d1f7-7bf3-9638-275d10048f0a', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '16469be5595f0501a19adaff10f5aae5d227daaa73b9509331133afe96ff47be', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a29947-d1cd-7ed4-a36a-c73c56ca4798', '01a29947-d18a-74dd-b62f-0708efd21402', 'main', 'cookie', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1fc-706d-be21-1a397a56f6a5', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '682c445a8fda2ff4923ccc53c49389f99809dcb9fd7408f44038cd149b80ac9d', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}');
INSERT INTO public.signing_keys VALUES ('01a29947-d163-75e8-9278-cdbbafb5663c', 'EdDSA', 'FMoGetTe2b1xPWz5JdQT2nO0NyIDJ1Im-_hCUqpDRZcjiJ4hSrMdcWguCvfUpIqM6QxKsMEC3wqykUCrmbbbAcbTZQGViY8ChwmbBw', '005f861d002e', 1797867950000, 1797867950000);
INSERT INTO public.spent_tokens VALUES ('bb456d4742c6d818381d332eec0b6f86366da5a04c1ad572e34432f759e91a3c', '01a29947-d1aa-7bd1-8531-d63bb1f24583', 0, 1577926800000, 1578531600000, 1577926800000, 'TOKEN_ROTATION');
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a29947-d18a-74dd-b62f-0708efd21402', 1577926800000);
INSERT INTO public.team_members VALUES ('01a29947-d200-7104-9d16-d88773779c2f', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', '01a29947-d1fc-706d-be21-1a397a56f6a5', '01a29947-d18a-74dd-b62f-0708efd21402', 1577926800000);
INSERT INTO public.teams VALUES ('01a29947-d1fc-706d-be21-1a397a56f6a5', '01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a29947-d18e-7c8a-ad4c-da1e4d609bf7', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9}', '["billing"]');
INSERT INTO public.tickets VALUES ('a038caab4a6f42d2e442ae00f0e8bd58658527d3c963fd492b7848240cc13ec8', 'first admin', 'main', 'first admin', '', 1797871550000);
INSERT INTO public.tickets VALUES ('1169779ba0aca1d6c774f56974b7d25ce4bb12b0078fd0f41f66af39e31dd554', 'reset password', 'main', '01a29947-d18a-74dd-b62f-0708efd21402', 'ada@example.test', 1577930400000);
INSERT INTO public.user_access VALUES ('01a29947-d18a-74dd-b62f-0708efd21402', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a29947-d167-79ef-a920-fcfdaf52ef5b', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a29947-d18a-74dd-b62f-0708efd21402', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$4hWt8mv2TXsUgAAqB/BHuA$b+5UASn/PDX0pxcPLymTIWIWaAGLANjStoi73njXOlc');
INSERT INTO public.users VALUES ('01a29947-d195-7d78-b933-82c6985ff6b2', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a29947-d1da-7507-8af3-6c0ee39930f6', 'main', '2gtjalo4iqzcwtwvykvgpexk2h@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL);
INSERT INTO public.users VALUES ('01a29947-d1f7-7bf3-9638-275d10048f0a', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$5Ku8WjfWJACm9cvL7uJ5Pg$hUhmhC/VlMJyYh1S0QFtjejmaqRNlkYV8UVNf38PsCg');
ALTER TABLE ONLY public.archived_sessions
    ADD CONSTRAINT archived_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_events
    ADD CONSTRAINT audit_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.email_codes
    ADD CONSTRAINT email_codes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ended_sessions
    ADD CONSTRAINT ended_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.imported_rows
    ADD CONSTRAINT imported_rows_pkey PRIMARY KEY (kind, id);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_user_id_key UNIQUE (tenant_id, user_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_credential_id_key UNIQUE (credential_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rate_limits
    ADD CONSTRAINT rate_limits_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.spent_tokens
    ADD CONSTRAINT spent_tokens_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.spent_tokens
    ADD CONSTRAINT spent_tokens_session_id_position_key UNIQUE (session_id, "position");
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
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_pkey PRIMARY KEY (user_id, table_slug, record_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_realm_email_key UNIQUE (realm, email);
CREATE INDEX archived_sessions_by_end ON public.archived_sessions USING btree (revoked_at, id);
CREATE INDEX audit_events_by_age ON public.audit_events USING btree (at, id);
CREATE INDEX audit_events_by_session ON public.audit_events USING btree (session_id, at, id) WHERE (session_id IS NOT NULL);
CREATE INDEX audit_events_by_tenant ON public.audit_events USING btree (tenant_id, at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX audit_events_by_user ON public.audit_events USING btree (user_id, at, id) WHERE (user_id IS NOT NULL);
CREATE INDEX email_codes_by_expiry ON public.email_codes USING btree (expires_at);
CREATE INDEX ended_sessions_by_age ON public.ended_sessions USING btree (created_at, id);
CREATE INDEX ended_sessions_by_end ON public.ended_sessions USING btree (revoked_at);
CREATE INDEX ended_sessions_by_tenant ON public.ended_sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX ended_sessions_by_token ON public.ended_sessions USING btree (token_hash);
CREATE INDEX ended_sessions_by_user ON public.ended_sessions USING btree (user_id, created_at, id);
CREATE INDEX invitations_by_email ON public.invitations USING btree (email, realm) WHERE (status = 'pending'::text);
CREATE INDEX invitations_by_inviter ON public.invitations USING btree (inviter_id);
CREATE INDEX invitations_by_tenant ON public.invitations USING btree (tenant_id, created_at, id);
CREATE INDEX members_by_user ON public.members USING btree (user_id);
CREATE INDEX passkeys_by_user ON public.passkeys USING btree (user_id);
CREATE INDEX rate_limits_by_expiry ON public.rate_limits USING btree (expires_at);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at, id);
CREATE INDEX sessions_by_deadline ON public.sessions USING btree (deadline);
CREATE INDEX sessions_by_parent ON public.sessions USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX sessions_by_tenant ON public.sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX sessions_by_user ON public.sessions USING btree (user_id, created_at, id);
CREATE INDEX sso_accounts_by_user ON public.sso_accounts USING btree (user_id);
CREATE INDEX team_members_by_user ON public.team_members USING btree (user_id, tenant_id);
CREATE INDEX tenants_by_age ON public.tenants USING btree (created_at, id);
CREATE INDEX tickets_by_expiry ON public.tickets USING btree (expires_at);
CREATE INDEX tickets_by_subject ON public.tickets USING btree (subject, purpose);
CREATE INDEX users_anonymous ON public.users USING btree (id) WHERE is_anonymous;
CREATE INDEX users_by_age ON public.users USING btree (realm, created_at, id);
CREATE INDEX users_by_primary_tenant ON public.users USING btree (primary_tenant_id) WHERE (primary_tenant_id IS NOT NULL);
CREATE INDEX users_by_role ON public.users USING btree (role, realm) WHERE (role <> 'user'::text);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_inviter_id_fkey FOREIGN KEY (inviter_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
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
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_primary_tenant_id_fkey FOREIGN KEY (primary_tenant_id) REFERENCES public.tenants(id) ON DELETE SET NULL;
