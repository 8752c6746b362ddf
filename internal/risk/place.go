package risk

import (
	"database/sql/driver"
	"math"

	"github.com/sojourn/sojourn/internal/value"
)

// Place is roughly where an address is. The zero value is an unknown place.
type Place struct {
	Country   string  `json:"country,omitempty"` // ISO 3166-1, as in DE
	City      string  `json:"city,omitempty"`
	Latitude  float64 `json:"latitude,omitempty"`
	Longitude float64 `json:"longitude,omitempty"`
	Accuracy  int     `json:"accuracyKm,omitempty"` // the radius around the coordinates
}

// Value implements driver.Valuer.
func (p Place) Value() (driver.Value, error) {
	if p == (Place{}) {
		return nil, nil
	}
	return value.JSONValue(p)
}

// Scan implements sql.Scanner.
func (p *Place) Scan(src any) error { return value.ScanJSON(p, src) }

func (p Place) hasCoordinates() bool { return p.Latitude != 0 || p.Longitude != 0 }

// minDistance is how close, in km, two places can be, given their accuracy.
func (p Place) minDistance(q Place) float64 {
	const earthRadius, radians = 6371, math.Pi / 180
	haversine := func(degrees float64) float64 { return (1 - math.Cos(degrees*radians)) / 2 }
	h := haversine(q.Latitude-p.Latitude) +
		math.Cos(p.Latitude*radians)*math.Cos(q.Latitude*radians)*haversine(q.Longitude-p.Longitude)
	return 2*earthRadius*math.Asin(math.Sqrt(min(h, 1))) - float64(p.Accuracy+q.Accuracy)
}
