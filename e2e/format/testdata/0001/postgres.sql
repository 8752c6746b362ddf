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
INSERT INTO public.archived_sessions VALUES ('01a2973d-21e5-7c0d-94fa-f62c3813463c', 1577836800000, '{"id":"01a2973d-21e5-7c0d-94fa-f62c3813463c","userId":"01a2973d-201e-781b-8f7b-160d68d05b13","realm":"main","kind":"token","tenantId":"01a2973d-205e-7119-8958-06db306fd78b","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","activeOrganizationId":"01a2973d-205e-7119-8958-06db306fd78b","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT","refreshTokens":[{"id":"5eaa38f2-3e89-5b87-bf58-34dbca780e56","createdAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-01-08T00:00:00.000Z","revokedAt":"2020-01-01T00:00:00.000Z","revokeReason":"USER_LOGOUT"}]}');
INSERT INTO public.audit_events VALUES ('01a2973d-1ec0-7790-a5cd-bf8e1f531d07', 1797833694000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2973d-1ec0-741f-b7c4-32f544b29f36","othersRevoked":"false","signsFrom":"2026-12-21T06:14:54.000Z"}');
INSERT INTO public.audit_events VALUES ('01a2973d-1ee3-72db-8243-a219c32078e0', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2973d-1edd-700b-971c-dc132d92007a', NULL, NULL, NULL, '{"role":"admin"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2041-7cfd-b79b-75ca7211c85c', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2080-7553-a997-cee8cecb7ace', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"slug":"acme"}');
INSERT INTO public.audit_events VALUES ('01a2973d-20e4-73b4-8395-c0e4c18b5fd1', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"role":"owner"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2107-7ead-84d7-f6178d427b51', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}');
INSERT INTO public.audit_events VALUES ('01a2973d-2134-70ca-b9e4-339a5751d457', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2973d-2125-7108-b912-600c99045dd0', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a2973d-215b-721f-86bc-e6f74864bc51', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2973d-2125-7108-b912-600c99045dd0', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2973d-21b7-7872-8c9a-ad114f64f3d9', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2235-7ee1-ae70-b1a89ea1e775', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-21e5-7c0d-94fa-f62c3813463c', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2284-7160-bc6b-be70191fcfe3', 1577836800000, 'session.ended', 'main', 'user', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-21e5-7c0d-94fa-f62c3813463c', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a2973d-2357-726e-8ce0-61515a9dfa1b', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2339-7ecb-9f3e-a3165cecf4f1', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2485-7d1f-ae40-2b0bfe21ce7e', 1577926800000, 'session.created', 'main', 'user', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2453-7614-8e59-c145c1c1ce59', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2485-7d59-8aba-fd6e05814e33', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2453-7614-8e59-c145c1c1ce59', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2492-763d-9f0f-b21d2bb2eeac', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2491-725e-840e-6658fb72fbed', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-2497-724b-98c5-244d57345e81', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2973d-1edd-700b-971c-dc132d92007a', NULL, '01a2973d-2494-74a9-8749-28de9e2819c8', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-249b-7ab6-b7a4-89a49699d3dd', 1577926800000, 'session.ended', 'main', 'user', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2491-725e-840e-6658fb72fbed', 'USER_LOGOUT', NULL);
INSERT INTO public.audit_events VALUES ('01a2973d-2521-7487-bb7a-c7f6ee161426', 1577926800000, 'session.created', 'main', 'admin', '01a2973d-1edd-700b-971c-dc132d92007a', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-2509-7319-bc1a-e95af5b577ef', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-256a-7a06-8c4e-a8b7700bb5e4', 1577926800000, 'user.created', 'main', 'user', '01a2973d-2565-73de-b6cb-f304f4829aad', '01a2973d-2565-73de-b6cb-f304f4829aad', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a2973d-257a-7aa6-9863-12e6dd641899', 1577926800000, 'session.created', 'main', 'user', '01a2973d-2565-73de-b6cb-f304f4829aad', '01a2973d-2565-73de-b6cb-f304f4829aad', NULL, '01a2973d-2575-7d3c-bd5f-bcf29c28b4d9', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-25a6-73b2-b79d-d1a6938b7310', 1577926800000, 'user.created', 'client', 'user', '01a2973d-25a5-7556-aaed-426951bba51c', '01a2973d-25a5-7556-aaed-426951bba51c', NULL, NULL, NULL, '{"role":"user"}');
INSERT INTO public.audit_events VALUES ('01a2973d-25a7-744f-b8d2-bce0133bd2d4', 1577926800000, 'session.created', 'client', 'user', '01a2973d-25a5-7556-aaed-426951bba51c', '01a2973d-25a5-7556-aaed-426951bba51c', NULL, '01a2973d-25a6-7e69-a81b-a78a4249681f', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}');
INSERT INTO public.audit_events VALUES ('01a2973d-25ab-7258-a25c-9a3c623737f6', 1577926800000, 'team.created', NULL, 'admin', '01a2973d-201e-781b-8f7b-160d68d05b13', NULL, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"name":"Audit","teamId":"01a2973d-25ab-7242-a894-5e806117a8b7"}');
INSERT INTO public.audit_events VALUES ('01a2973d-25b0-7de7-93b8-f507da0dc283', 1577926800000, 'team.member_added', 'main', 'admin', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-201e-781b-8f7b-160d68d05b13', '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"name":"Audit","teamId":"01a2973d-25ab-7242-a894-5e806117a8b7"}');
INSERT INTO public.audit_events VALUES ('01a2973d-25b9-7356-bbd9-0b300b3b76ae', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2973d-201e-781b-8f7b-160d68d05b13', NULL, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '{"email":"grace@example.test","role":"member"}');
INSERT INTO public.email_codes VALUES ('716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', '9a439b0bcd11913b51873d5ebcfad18b53875cd57724b5f374321455d2de21ed', 0, 1577927100000, 1577930400000);
INSERT INTO public.ended_sessions VALUES ('01a2973d-2491-725e-840e-6658fb72fbed', '01a2973d-201e-781b-8f7b-160d68d05b13', 'main', 'cookie', '01a2973d-205e-7119-8958-06db306fd78b', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, 'e05803558d11e01c23701c8d2d4313dfa4b824e43fc07275bfcc5508fae88af3', 1577926800000, NULL, 'USER_LOGOUT');
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('5533bfcb-ebe8-4f00-bf2f-7ab9169ea9a9', '01a2973d-205e-7119-8958-06db306fd78b', 'main', 'grace@example.test', 'member', '01a2973d-25ab-7242-a894-5e806117a8b7', 'pending', '01a2973d-201e-781b-8f7b-160d68d05b13', 1577926800000, 1578099600000);
INSERT INTO public.members VALUES ('01a2973d-20c9-7093-bd0d-50cae3a174cd', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-201e-781b-8f7b-160d68d05b13', 'owner', 1577836800000);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2973d-201e-781b-8f7b-160d68d05b13', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYINaV/uCy/z9MFw8IYxGoigHwfqLWer5oCswG/UKpc1p0', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('6997de4ca68e95249b2497e75b446310', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('98b32b67ae08154d577b91a35e705cea', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('af942da349c84315a28cf5410e945eca', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.sessions VALUES ('01a2973d-2339-7ecb-9f3e-a3165cecf4f1', '01a2973d-201e-781b-8f7b-160d68d05b13', 'main', 'token', '01a2973d-205e-7119-8958-06db306fd78b', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2973d-205e-7119-8958-06db306fd78b', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '3f168b47e17ba3e8b9f45dd122b0c60ee28f343c85485414af5f38a4e1b0f88f', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}');
INSERT INTO public.sessions VALUES ('01a2973d-2494-74a9-8749-28de9e2819c8', '01a2973d-1edd-700b-971c-dc132d92007a', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'ec4e956e4b4ff983e91a52f95469bd207d7d797c37619371dc4248166dd361ba', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a2973d-2509-7319-bc1a-e95af5b577ef', '01a2973d-201e-781b-8f7b-160d68d05b13', 'main', 'cookie', '01a2973d-205e-7119-8958-06db306fd78b', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2973d-205e-7119-8958-06db306fd78b', NULL, '01a2973d-1edd-700b-971c-dc132d92007a', '["billing"]', 0, NULL, NULL, '01a2973d-2494-74a9-8749-28de9e2819c8', '872cc0ecbafe3e8b657f60ed3d7959abc4c3627d793669ba0c0a366d05cdd710', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a2973d-2575-7d3c-bd5f-bcf29c28b4d9', '01a2973d-2565-73de-b6cb-f304f4829aad', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '6a3a5eb787a5287aea27fa5b77e8a6cbad87fcc1e94893857cba4dc34f99123c', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}');
INSERT INTO public.sessions VALUES ('01a2973d-25a6-7e69-a81b-a78a4249681f', '01a2973d-25a5-7556-aaed-426951bba51c', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'e980d0cc12e5d155bc8d6078cd59e57df0b957d6ea05d49445966698215d0bf0', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}');
INSERT INTO public.sessions VALUES ('01a2973d-2453-7614-8e59-c145c1c1ce59', '01a2973d-201e-781b-8f7b-160d68d05b13', 'main', 'cookie', '01a2973d-205e-7119-8958-06db306fd78b', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-25ab-7242-a894-5e806117a8b7', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '6a214d8a10d1bf7e8af90945920596ea7a18fe69375fb6c04c12d0102a1b10d8', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}');
INSERT INTO public.signing_keys VALUES ('01a2973d-1ec0-741f-b7c4-32f544b29f36', 'EdDSA', 'PdMYcu0dVa7GjngcX0WM2PiDOqTtYRvAUNEJyO0AgBg8V5HFTdnOCItEwUgHkuWMDgSH8zfTxXPaYq4ozk4ICoh23PCvMjio7bYdlw', '005f861d002e', 1797833694000, 1797833694000);
INSERT INTO public.spent_tokens VALUES ('3bea0eb3e27897ec8b14c79b70cccbb3dabb91e937497103414ab72ec7dcb96b', '01a2973d-2339-7ecb-9f3e-a3165cecf4f1', 0, 1577926800000, 1578531600000, 1577926800000, 'TOKEN_ROTATION');
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2973d-201e-781b-8f7b-160d68d05b13', 1577926800000);
INSERT INTO public.team_members VALUES ('01a2973d-25b0-7dc7-9a9c-25512494132c', '01a2973d-205e-7119-8958-06db306fd78b', '01a2973d-25ab-7242-a894-5e806117a8b7', '01a2973d-201e-781b-8f7b-160d68d05b13', 1577926800000);
INSERT INTO public.teams VALUES ('01a2973d-25ab-7242-a894-5e806117a8b7', '01a2973d-205e-7119-8958-06db306fd78b', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2973d-205e-7119-8958-06db306fd78b', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9}', '["billing"]');
INSERT INTO public.tickets VALUES ('dc1677c3e87efb2f1df2ebcf63cd9c5550356cd0ba7f9423bc634199d8c77258', 'first admin', 'main', 'first admin', '', 1797837294000);
INSERT INTO public.tickets VALUES ('6a78bf372c1864976d7071c55d958dbb76d7ed9eb44983c6eada6fa431862a6d', 'reset password', 'main', '01a2973d-201e-781b-8f7b-160d68d05b13', '', 1577930400000);
INSERT INTO public.user_access VALUES ('01a2973d-201e-781b-8f7b-160d68d05b13', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2973d-1edd-700b-971c-dc132d92007a', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a2973d-201e-781b-8f7b-160d68d05b13', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$HeN47FrKXuL8Gub/9l66ug$01zC3ich+OgPLdwnZs0RMWbeNzue6/r+3ftjiQrGqxk');
INSERT INTO public.users VALUES ('01a2973d-2125-7108-b912-600c99045dd0', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL);
INSERT INTO public.users VALUES ('01a2973d-2565-73de-b6cb-f304f4829aad', 'main', 'hps3rppwtmhnmrpkh46jvvc47l@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL);
INSERT INTO public.users VALUES ('01a2973d-25a5-7556-aaed-426951bba51c', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$CdFcz3NTvheDzwTEMimNiA$4f7Shhe0D+8XH7ZUyWcLATOF7VVF93eZEwgWCL/Dblo');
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
