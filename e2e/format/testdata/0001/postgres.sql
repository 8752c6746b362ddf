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
INSERT INTO public.archived_sessions VALUES ('01a29982-bb48-74c3-a325-016b80c44035', 1577836800000, '{"id":"01a29982-bb48-74c3-a325-016b80c44035","userId":"01a29982-bb38-7341-91bd-a9ebddd61a69","realm":"main","kind":"token","tenantId":"01a29982-bb3c-7119-bfa0-c00e66c63e19","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","activeOrganizationId":"01a29982-bb3c-7119-bfa0-c00e66c63e19","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT","refreshTokens":[{"id":"31361e4d-f337-59bc-9b86-8fa19a937feb","createdAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-01-08T00:00:00.000Z","revokedAt":"2020-01-01T00:00:00.000Z","revokeReason":"USER_LOGOUT"}]}');
INSERT INTO public.audit_events VALUES ('01a29982-bb12-7ec7-88c3-ed9fc22d6a35', 1797871811000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a29982-bb12-7d92-918b-8f83b3c596ca","othersRevoked":"false","signsFrom":"2026-12-21T16:50:11.000Z"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb18-79f6-9a10-336be5d974df', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29982-bb17-7998-ba49-b5c57a205889', NULL, NULL, NULL, '{"role":"admin"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb3a-72b3-b9f9-ee4471dd911c', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb3d-7223-98af-7b69f37dee6e', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"slug":"acme"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb40-7b1c-a220-69e4143891ce', 1577836800000, 'member.added', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"role":"owner"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb41-7a79-a126-e469f4bce675', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}');
INSERT INTO public.audit_events VALUES ('01a29982-bb42-78d4-95ea-092a6e9b39ff', 1577836800000, 'user.created', 'main', 'service', NULL, '01a29982-bb42-75b0-888f-ae6d07f0003b', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb43-74e0-bf7b-2f01ad74ba8f', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a29982-bb42-75b0-888f-ae6d07f0003b', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a29982-bb45-7e20-915e-e111b428c452', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb4a-7e8f-a90c-7bcf08308f68', 1577836800000, 'session.created', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb48-74c3-a325-016b80c44035', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb4e-738f-88aa-e4da14e9f891', 1577836800000, 'session.ended', 'main', 'user', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb48-74c3-a325-016b80c44035', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a29982-bb55-7ef5-90eb-687d5749f057', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb54-7dd3-ae23-4b30d5b0af6a', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb75-7132-aa4d-4d06207ba85b', 1577926800000, 'session.created', 'main', 'user', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb73-7c4d-845c-02d463b51fea', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb75-7168-ab04-d228d709ef4b', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb73-7c4d-845c-02d463b51fea', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb77-7d88-b9b0-63bfff3d1890', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb77-713e-aa5e-a6b2456600b1', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb79-75ec-9165-022caad2ee40', 1577926800000, 'session.created', 'main', 'service', NULL, '01a29982-bb17-7998-ba49-b5c57a205889', NULL, '01a29982-bb78-7d3f-8870-7820cdd6648a', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb7a-77f3-939a-32caf176fdc7', 1577926800000, 'session.ended', 'main', 'user', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb77-713e-aa5e-a6b2456600b1', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a29982-bb7d-7d63-97fa-1e0278ee469a', 1577926800000, 'session.created', 'main', 'admin', '01a29982-bb17-7998-ba49-b5c57a205889', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb7d-742d-ba39-a0725d15345b', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb7f-7cad-9442-f1fe8262758c', 1577926800000, 'user.created', 'main', 'user', '01a29982-bb7f-7866-ad46-92a06b305391', '01a29982-bb7f-7866-ad46-92a06b305391', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb81-73fa-a195-025faee758bd', 1577926800000, 'session.created', 'main', 'user', '01a29982-bb7f-7866-ad46-92a06b305391', '01a29982-bb7f-7866-ad46-92a06b305391', NULL, '01a29982-bb80-7536-ae15-f343f8e927f7', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb99-7a4b-9832-39deb399f0f1', 1577926800000, 'user.created', 'client', 'user', '01a29982-bb99-73d8-b9b2-bddf1df5ed93', '01a29982-bb99-73d8-b9b2-bddf1df5ed93', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb9a-7a23-831e-acc2f42a2560', 1577926800000, 'session.created', 'client', 'user', '01a29982-bb99-73d8-b9b2-bddf1df5ed93', '01a29982-bb99-73d8-b9b2-bddf1df5ed93', NULL, '01a29982-bb9a-72f8-88b4-775a0015c3e7', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a29982-bb9e-7517-86da-b0bc2cd01308', 1577926800000, 'team.created', NULL, 'admin', '01a29982-bb38-7341-91bd-a9ebddd61a69', NULL, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"name":"Audit","teamId":"01a29982-bb9e-74fe-b20e-b37ed23d19c9"}');
INSERT INTO public.audit_events VALUES ('01a29982-bba3-7779-9f1f-b11defb939bf', 1577926800000, 'team.member_added', 'main', 'admin', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb38-7341-91bd-a9ebddd61a69', '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"name":"Audit","teamId":"01a29982-bb9e-74fe-b20e-b37ed23d19c9"}');
INSERT INTO public.audit_events VALUES ('01a29982-bbab-766e-8e4f-295859e77161', 1577926800000, 'invitation.sent', 'main', 'admin', '01a29982-bb38-7341-91bd-a9ebddd61a69', NULL, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '{"email":"grace@example.test","role":"member"}');
INSERT INTO public.email_codes VALUES ('716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 'd350d6e2bed026235324ee3dd6900ecb99c7c7b1b0b656b10b2d6be64f51c01a', 0, 1577927100000, 1577930400000);
INSERT INTO public.ended_sessions VALUES ('01a29982-bb77-713e-aa5e-a6b2456600b1', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'main', 'cookie', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '652356258b7997803ee8036b41db318a86a2811b3872d2e3452583f6ff905f82', 1577926800000, NULL, 'USER_LOGOUT');
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('ed831fc9-9ac8-495d-82c2-3f6a99e2ed2a', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'main', 'grace@example.test', 'member', '01a29982-bb9e-74fe-b20e-b37ed23d19c9', 'pending', '01a29982-bb38-7341-91bd-a9ebddd61a69', 1577926800000, 1578099600000);
INSERT INTO public.members VALUES ('01a29982-bb3f-72cb-bd86-dccf2655b2e7', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'owner', 1577836800000);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIH+tNZcMKX2gq2bcv5fomc0h4CVhtYk4WFlu6XlW3tcD', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('6997de4ca68e95249b2497e75b446310', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('98b32b67ae08154d577b91a35e705cea', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('af942da349c84315a28cf5410e945eca', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.sessions VALUES ('01a29982-bb54-7dd3-ae23-4b30d5b0af6a', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'main', 'token', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '9ab94c94e1a962503bd6cd9f12cf11a4f3d67ab5d8aac11ac0eaf3dcefc30431', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}');
INSERT INTO public.sessions VALUES ('01a29982-bb78-7d3f-8870-7820cdd6648a', '01a29982-bb17-7998-ba49-b5c57a205889', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'e65a12be1b0e93e01ab96f9110fa74635ad7a98190622d31c8c4ae219ff47a48', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a29982-bb7d-742d-ba39-a0725d15345b', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'main', 'cookie', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a29982-bb3c-7119-bfa0-c00e66c63e19', NULL, '01a29982-bb17-7998-ba49-b5c57a205889', '["billing"]', 0, NULL, NULL, '01a29982-bb78-7d3f-8870-7820cdd6648a', '75169cb28b40c4fa83075cd5474684c6cb5dfeb3e0359c3b398c709d019754f5', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a29982-bb80-7536-ae15-f343f8e927f7', '01a29982-bb7f-7866-ad46-92a06b305391', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '2c72aff8a1f833e549a95596a405b4cbb83413ca23f21b2b5038c8378bbddf03', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a29982-bb9a-72f8-88b4-775a0015c3e7', '01a29982-bb99-73d8-b9b2-bddf1df5ed93', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '0d8acb466297695659cea9b0ff13c3dab8f86c132041681a14334fa8994e7c11', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a29982-bb73-7c4d-845c-02d463b51fea', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'main', 'cookie', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb9e-74fe-b20e-b37ed23d19c9', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '5c3ff4dbca5954d3bea88c3d031f2c9c9e3168ae9e4825e412c4f425f80cef21', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}');
INSERT INTO public.signing_keys VALUES ('01a29982-bb12-7d92-918b-8f83b3c596ca', 'EdDSA', '-VD6EJJKEQWui2apiB7nLd_3fvxZaTNNkC0L54dHRA-y9H0tBQEnoSldnIaYOY1-YiYu1wCK5wZtpp_LmC5HtIL6V0Mf4lo6ch8EzQ', '005f861d002e', 1797871811000, 1797871811000);
INSERT INTO public.spent_tokens VALUES ('29e05ad5abaa5436600b7117088b41ec36b7c45b3c365e61cdd32b7f58b37d37', '01a29982-bb54-7dd3-ae23-4b30d5b0af6a', 0, 1577926800000, 1578531600000, 1577926800000, 'TOKEN_ROTATION');
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a29982-bb38-7341-91bd-a9ebddd61a69', 1577926800000);
INSERT INTO public.team_members VALUES ('01a29982-bba3-7764-ade0-66e6f1cfc644', '01a29982-bb3c-7119-bfa0-c00e66c63e19', '01a29982-bb9e-74fe-b20e-b37ed23d19c9', '01a29982-bb38-7341-91bd-a9ebddd61a69', 1577926800000);
INSERT INTO public.teams VALUES ('01a29982-bb9e-74fe-b20e-b37ed23d19c9', '01a29982-bb3c-7119-bfa0-c00e66c63e19', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a29982-bb3c-7119-bfa0-c00e66c63e19', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9}', '["billing"]');
INSERT INTO public.tickets VALUES ('673b2f07dd95fc247674901e363e8c24323631ff0684bf9bb90d593040f7e2f9', 'first admin', 'main', 'first admin', '', 1797875411000);
INSERT INTO public.tickets VALUES ('a81e0b6068fa03d2c7a89445166a69d016826952b84374b14a9191e7ab3bd553', 'reset password', 'main', '01a29982-bb38-7341-91bd-a9ebddd61a69', 'ada@example.test', 1577930400000);
INSERT INTO public.user_access VALUES ('01a29982-bb38-7341-91bd-a9ebddd61a69', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a29982-bb17-7998-ba49-b5c57a205889', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a29982-bb38-7341-91bd-a9ebddd61a69', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$WZphhgZ2TmIZIYRbJheFuw$xF8K4ssS+k9tU+bAH5aV5sWaCE9UGIIbso/qi7FfZpY');
INSERT INTO public.users VALUES ('01a29982-bb42-75b0-888f-ae6d07f0003b', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a29982-bb7f-7866-ad46-92a06b305391', 'main', 'e4my4qtdh2pmd76gvsgeoinghx@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL);
INSERT INTO public.users VALUES ('01a29982-bb99-73d8-b9b2-bddf1df5ed93', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$h6ZgYOrT6wQr0Dbj3plu1Q$T1Vubj4JACCGk+sk2vIgN/AINU6RBGI9PO2RuxS83Wg');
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
CREATE INDEX ended_sessions_at_risk ON public.ended_sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX ended_sessions_by_address ON public.ended_sessions USING btree (ip_address, created_at, id);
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
CREATE INDEX sessions_at_risk ON public.sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX sessions_by_address ON public.sessions USING btree (ip_address, created_at, id);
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
