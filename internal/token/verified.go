package token

import (
	"context"
	"crypto/sha256"
	"encoding/json"

	"github.com/go-jose/go-jose/v4"
)

const (
	maxTokenSize = 16 << 10

	// verifiedCacheSize is how many verified tokens a node remembers. Each takes under a kilobyte.
	verifiedCacheSize = 10_000
)

// digest is the SHA-256 of a whole token, so the cache holds no credential.
type digest [sha256.Size]byte

// verifiedToken records that a key signed these claims. That fact never changes,
// so it can be cached. Whether the key is still published is checked at each use.
type verifiedToken struct {
	keyID  string
	claims Claims
}

// verify returns the claims of a token that a published key signed. It checks none of them.
// They are shared with the cache, so callers must not change them.
func (i *Issuer) verify(ctx context.Context, jwt string) (*Claims, error) {
	if len(jwt) > maxTokenSize {
		return nil, ErrForeign
	}
	id := digest(sha256.Sum256([]byte(jwt)))
	verified, cached := i.verified.Get(id)
	var err error
	if cached {
		_, err = i.publishedKey(ctx, verified.keyID)
	} else if verified, err = i.checkSignature(ctx, jwt); err == nil {
		i.verified.Add(id, verified)
	}
	if err != nil {
		return nil, err
	}
	return &verified.claims, nil
}

func (i *Issuer) checkSignature(ctx context.Context, jwt string) (*verifiedToken, error) {
	signed, err := jose.ParseSignedCompact(jwt, algorithms)
	if err != nil {
		return nil, ErrForeign
	}
	header := signed.Signatures[0].Header
	key, err := i.publishedKey(ctx, header.KeyID)
	if err != nil {
		return nil, err
	}
	if key.Algorithm != header.Algorithm {
		return nil, ErrForeign
	}
	payload, err := signed.Verify(key.public)
	if err != nil {
		return nil, ErrForeign
	}
	verified := &verifiedToken{keyID: key.ID}
	if err := json.Unmarshal(payload, &verified.claims); err != nil {
		return nil, ErrForeign
	}
	return verified, nil
}

// publishedKey returns the key with an id, or ErrForeign if it is not published.
func (i *Issuer) publishedKey(ctx context.Context, id string) (*Key, error) {
	set, err := i.recentKeys(ctx)
	if err == nil && set.find(id) == nil { // Another node may have created it just now.
		set, err = i.Keys(ctx)
	}
	if err != nil {
		return nil, err
	}
	if key := set.find(id); key != nil {
		return key, nil
	}
	return nil, ErrForeign
}
