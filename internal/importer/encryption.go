package importer

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"golang.org/x/crypto/chacha20poly1305"

	"github.com/sojourn/sojourn/internal/config"
)

// sealedBytes decodes a value that Better Auth has encrypted, or returns nil if text is not one.
func sealedBytes(text string) []byte {
	// A rotated secret's version comes first, as $ba$2$.
	box, err := hex.DecodeString(text[strings.LastIndexByte(text, '$')+1:])
	if err != nil || len(box) <= chacha20poly1305.NonceSizeX {
		return nil
	}
	return box
}

// decrypt opens what sealedBytes returned, with the current or the previous secret. It returns nil if neither fits.
func decrypt(cfg *config.Config, box []byte) []byte {
	for _, secret := range []string{cfg.Secret, cfg.PreviousSecret} {
		key := sha256.Sum256([]byte(secret))
		cipher, err := chacha20poly1305.NewX(key[:])
		if err != nil || box == nil {
			return nil
		}
		if plain, err := cipher.Open(nil, box[:cipher.NonceSize()], box[cipher.NonceSize():], nil); err == nil {
			return plain
		}
	}
	return nil
}
