package risk

import (
	"fmt"
	"maps"
	"math"
	"net/netip"
	"runtime/debug"
	"slices"

	"github.com/oschwald/maxminddb-golang/v2"

	"github.com/sojourn/sojourn/internal/value"
)

// GeoIP finds places in a MaxMind-format city or country file. A nil GeoIP knows no place.
type GeoIP struct {
	file *maxminddb.Reader
}

// OpenGeoIP maps the file at path into memory.
func OpenGeoIP(path string) (*GeoIP, error) {
	file, err := maxminddb.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot use %s as a MaxMind-format location file: %w", path, err)
	}
	return &GeoIP{file}, nil
}

// geoRecord is the part of GeoIP2's layout that a Place needs.
type geoRecord struct {
	Country struct {
		Code string `maxminddb:"iso_code"`
	} `maxminddb:"country"`
	City struct {
		Names struct {
			English string `maxminddb:"en"`
		} `maxminddb:"names"`
	} `maxminddb:"city"`
	Location struct {
		Latitude  float64 `maxminddb:"latitude"`
		Longitude float64 `maxminddb:"longitude"`
		Accuracy  uint16  `maxminddb:"accuracy_radius"`
	} `maxminddb:"location"`
}

// CheckLayout returns an error if the file's first records name no country where
// MaxMind's layout has it. Files of network owners, and some vendors' files, are like that.
func (g *GeoIP) CheckLayout() error {
	const sampleSize = 1000
	var sample map[string]any
	seen := 0
	for network := range g.file.Networks() {
		var record geoRecord
		if network.Decode(&record) == nil && record.Country.Code != "" {
			return nil
		}
		if sample == nil {
			_ = network.Decode(&sample) // It only adds detail to the message.
		}
		if seen++; seen == sampleSize {
			break
		}
	}
	return fmt.Errorf("the file is of type %q, and its records have the fields %v but no country.iso_code: "+
		"use a city or country file in MaxMind's layout, such as GeoLite2-City", g.file.Metadata.DatabaseType, slices.Sorted(maps.Keys(sample)))
}

// Locate returns the place of an address, or the zero Place. It cannot fail,
// as no sign-in may fail for want of a place.
func (g *GeoIP) Locate(ip string) Place {
	addr, err := netip.ParseAddr(ip)
	if g == nil || err != nil {
		return Place{}
	}
	// Copying a new file over the mapped one makes reads fault, which would end the process.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { _ = recover() }()

	var found geoRecord
	if g.file.Lookup(addr.Unmap()).Decode(&found) != nil {
		return Place{}
	}
	place := Place{Country: value.Clip(found.Country.Code, 2), City: value.Clip(found.City.Names.English, 100)}
	if at := found.Location; math.Abs(at.Latitude) <= 90 && math.Abs(at.Longitude) <= 180 {
		place.Latitude, place.Longitude, place.Accuracy = at.Latitude, at.Longitude, int(at.Accuracy)
	}
	return place
}

// Close releases the file.
func (g *GeoIP) Close() error {
	if g == nil {
		return nil
	}
	return g.file.Close()
}
