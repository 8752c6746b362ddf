package pages

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"path"
	"sync"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

//go:embed static templates
var files embed.FS

// assetPrefix is where style sheets and scripts are served, under their version.
const assetPrefix = "/_sojourn/"

// assetVersion changes with any asset, so browsers may keep each for good.
var assetVersion = sync.OnceValue(func() string {
	hash := sha256.New()
	names, _ := fs.Glob(files, "static/*") // The pattern is well formed.
	for _, name := range names {
		content, _ := files.ReadFile(name)
		hash.Write(content)
	}
	return hex.EncodeToString(hash.Sum(nil)[:5])
})

func assetURL(name string) string { return assetPrefix + assetVersion() + "/" + name }

// scripts names the modules, so that a page can ask for all at once and not import by import.
func scripts() ([]string, error) {
	paths, err := fs.Glob(files, "static/*.js")
	for i := range paths {
		paths[i] = path.Base(paths[i])
	}
	return paths, err
}

// assetTypes is fixed here, as the system's own table may call a script text/plain.
var assetTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
}

func serveAsset(c *web.Call) error {
	name := c.R.PathValue("name")
	if serveBrandAsset(c, name) {
		return nil
	}
	content, err := files.ReadFile("static/" + name)
	if err != nil {
		return fault.NotFound.New("NOT_FOUND", "there is no such file")
	}
	// During an upgrade, a page from one node may ask another for a version that it lacks.
	if c.R.PathValue("version") == assetVersion() {
		c.W.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	c.W.Header().Set("Content-Type", assetTypes[path.Ext(name)])
	_, _ = c.W.Write(content)
	return nil
}
