package risk

import (
	"strings"
	"testing"

	"github.com/maxmind/mmdbwriter/mmdbtype"

	"github.com/sojourn/sojourn/internal/risk/risktest"
)

func TestAFileOfAnotherLayoutIsReported(t *testing.T) {
	for field, record := range map[string]mmdbtype.Map{
		"autonomous_system_number": {"autonomous_system_number": mmdbtype.Uint32(64496)},
		"country":                  {"country": mmdbtype.String("DE"), "city": mmdbtype.String("Berlin")},
	} {
		err := openGeoIP(t, risktest.WriteRecords(t, map[string]mmdbtype.Map{"192.0.2.0/24": record})).CheckLayout()
		if err == nil || !strings.Contains(err.Error(), field) || !strings.Contains(err.Error(), "GeoLite2") {
			t.Errorf("%v: %v", record, err)
		}
	}
	if err := openGeoIP(t, risktest.WriteGeoIP(t)).CheckLayout(); err != nil {
		t.Error(err)
	}
}
