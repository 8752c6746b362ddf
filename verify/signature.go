package verify

import (
	"context"
	"strings"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
	lru "github.com/hashicorp/golang-lru/v2"
)

// signedCacheSize is how many verified tokens a Verifier remembers. Each takes about 1.5 KB.
const signedCacheSize = 10_000

// signedToken records that a key signed a payload.
type signedToken struct {
	key     *jose.JSONWebKey
	payload payload
}

// signatures checks tokens against the server's keys, and remembers those that passed.
type signatures struct {
	keys  *keySet
	cache *lru.Cache[string, *signedToken]
}

func newSignatures(s *server) *signatures {
	cache, _ := lru.New[string, *signedToken](signedCacheSize) // It fails only for a size below 1.
	return &signatures{keys: &keySet{server: s}, cache: cache}
}

// check returns a token that one of the server's current keys signed. The result
// is shared, and must not be changed.
func (s *signatures) check(ctx context.Context, token string) (*signedToken, error) {
	if known, ok := s.cache.Get(token); ok {
		key, err := s.keys.find(ctx, known.key.KeyID)
		if err != nil {
			return nil, err
		}
		if key == known.key { // Otherwise the keys have been fetched again since.
			return known, nil
		}
	}
	parsed, err := parse(token)
	if err != nil {
		return nil, err
	}
	key, err := s.keys.find(ctx, parsed.Headers[0].KeyID)
	if err != nil {
		return nil, err
	}
	signed := &signedToken{key: key}
	if parsed.Headers[0].Algorithm != key.Algorithm || parsed.Claims(key, &signed.payload) != nil {
		return nil, invalid("its signature or content is wrong")
	}
	signed.payload.fields = appFields(token)
	s.cache.Add(strings.Clone(token), signed) // The token may be part of a much larger string.
	return signed, nil
}

var algorithms = []jose.SignatureAlgorithm{jose.EdDSA, jose.ES256, jose.RS256}

func parse(token string) (*jwt.JSONWebToken, error) {
	parsed, err := jwt.ParseSigned(token, algorithms)
	if err != nil {
		return nil, invalid("it is not a JWT signed with EdDSA, ES256 or RS256")
	}
	return parsed, nil
}
