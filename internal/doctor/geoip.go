package doctor

import (
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/risk"
)

func (r *Report) checkGeoIP(cfg *config.Config) {
	if cfg.GeoIP == "" {
		return
	}
	geoIP, err := risk.OpenGeoIP(cfg.GeoIP)
	if err != nil {
		r.add(Problem, "geoip", "the server cannot start: %v", err).mend("point geoip at an .mmdb file of cities or countries, or remove the key")
		return
	}
	defer geoIP.Close()
	if err := geoIP.CheckLayout(); err != nil {
		r.add(Warning, "geoip", "sessions get no place: %v", err).mend("point geoip at such a file, or remove the key")
		return
	}
	r.add(OK, "geoip", "the file has places")
}
