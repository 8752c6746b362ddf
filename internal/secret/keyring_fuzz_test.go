package secret

import "testing"

func FuzzOnlyWhatWasSignedVerifies(f *testing.F) {
	ring := NewKeyring("current", "previous")
	f.Add("token", ring[1].Sign("to.ken"))
	f.Add("a.b", ring[0].Sign("token")+"=")
	f.Fuzz(func(t *testing.T, payload, cookie string) {
		if got, ok := ring.Verify(ring.Current().Sign(payload)); payload != "" && (!ok || got != payload) {
			t.Errorf("%q came back as %q, %t", payload, got, ok)
		}
		if got, ok := ring.Verify(cookie); ok && cookie != ring[0].Sign(got) && cookie != ring[1].Sign(got) {
			t.Errorf("%q verifies as %q", cookie, got)
		}
		if _, ok := ring.Open(payload, cookie); ok {
			t.Errorf("%q opens, and was never sealed", cookie)
		}
	})
}
