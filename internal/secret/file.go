package secret

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const minLength = 32

// LoadOrCreate returns the secret in the file at path, generating it the first time.
func LoadOrCreate(path string) (string, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err = create(path); err == nil {
			data, err = os.ReadFile(path)
		}
	}
	if err != nil {
		return "", fmt.Errorf("cannot read or write the generated secret (make the data folder writable, or set AUTH_SECRET): %w", err)
	}
	secret := strings.TrimSpace(string(data))
	if len(secret) < minLength {
		return "", fmt.Errorf("%s holds fewer than %d characters: restore it from a backup, or delete it to sign everyone out", path, minLength)
	}
	return secret, nil
}

// create writes a temporary file and then links it into place. So a crash leaves no
// partial secret, and two processes that start together end up with the same one.
func create(path string) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(dir, ".secret-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(NewToken() + "\n")
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	err = os.Link(file.Name(), path)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil { // The file system has no hard links.
		return os.Rename(file.Name(), path)
	}
	return nil
}
