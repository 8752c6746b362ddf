// Package risktest generates a small location file for tests.
package risktest

import (
	"bytes"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/maxmind/mmdbwriter"
	"github.com/maxmind/mmdbwriter/mmdbtype"
)

// Addresses that the file places. Each stands for its /26, or its /48.
const (
	Berlin  = "192.0.2.1"
	Potsdam = "192.0.2.65"
	Paris   = "198.51.100.1"
	Sydney  = "203.0.113.1"
	Tokyo   = "2001:db8:1::1"
	// Brazil has a country and no coordinates, as in a country file.
	Brazil = "203.0.113.129"
)

// WriteGeoIP writes a MaxMind-format file and returns its path.
func WriteGeoIP(t testing.TB) string {
	t.Helper()
	return WriteRecords(t, map[string]mmdbtype.Map{
		Berlin + "/26":  city("DE", "Berlin", 52.52, 13.405),
		Potsdam + "/26": city("DE", "Potsdam", 52.39, 13.065),
		Paris + "/26":   city("FR", "Paris", 48.857, 2.352),
		Sydney + "/26":  city("AU", "Sydney", -33.869, 151.209),
		Tokyo + "/48":   city("JP", "Tokyo", 35.68, 139.69),
		Brazil + "/26":  {"country": mmdbtype.Map{"iso_code": mmdbtype.String("BR")}},
	})
}

// WriteRecords writes a file that holds a record for each network, and returns its path.
func WriteRecords(t testing.TB, records map[string]mmdbtype.Map) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	tree, err := mmdbwriter.New(mmdbwriter.Options{DatabaseType: "Test-City", IncludeReservedNetworks: true})
	must(err)
	for block, record := range records {
		_, network, err := net.ParseCIDR(block)
		must(err)
		must(tree.Insert(network, record))
	}
	var file bytes.Buffer
	_, err = tree.WriteTo(&file)
	must(err)
	path := filepath.Join(t.TempDir(), "city.mmdb")
	must(os.WriteFile(path, file.Bytes(), 0o600))
	return path
}

func city(country, name string, latitude, longitude float64) mmdbtype.Map {
	return mmdbtype.Map{
		"country": mmdbtype.Map{"iso_code": mmdbtype.String(country)},
		"city":    mmdbtype.Map{"names": mmdbtype.Map{"en": mmdbtype.String(name)}},
		"location": mmdbtype.Map{
			"latitude":        mmdbtype.Float64(latitude),
			"longitude":       mmdbtype.Float64(longitude),
			"accuracy_radius": mmdbtype.Uint16(20),
		},
	}
}
