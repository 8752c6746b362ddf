//go:build linux

package faults

import (
	"testing"

	"github.com/anishathalye/porcupine"
)

func TestCheckerRefusesBrokenPromises(t *testing.T) {
	opened := func(name string) operation {
		return operation{verb: open, session: name, issued: name + "0", outcome: done}
	}
	rotated := func(key, issued string) operation {
		return operation{verb: refresh, session: "a", token: "a0", key: key, issued: issued, outcome: done}
	}
	ended := operation{verb: end, session: "a", outcome: done, count: new(1)}
	atLimit := []operation{opened("a"), opened("b"), opened("c"), opened("d")}

	// Each history runs one operation at a time, and is correct until its last.
	for name, history := range map[string][]operation{
		"ended session accepted": {opened("a"), ended, {verb: check, session: "a", outcome: done}},
		"sign-in lost":           {opened("a"), {verb: check, session: "a", outcome: gone}},
		"ended twice":            {opened("a"), ended, ended},
		"limit passed":           append(atLimit, operation{verb: list, names: []string{"a", "b", "c", "d"}, outcome: done}),
		"wrong session evicted":  append(atLimit, operation{verb: check, session: "a", outcome: done}),
		"spent token accepted":   {opened("a"), rotated("", "a1"), rotated("", "a2")},
		"retry forks the chain":  {opened("a"), rotated("key", "a1"), rotated("key", "a1"), rotated("key", "a2")},
		"rotation lost":          {opened("a"), rotated("", "a1"), {verb: refresh, session: "a", token: "a1", outcome: spent}},
	} {
		t.Run(name, func(t *testing.T) {
			var entries []porcupine.Operation
			for i := range history {
				entries = append(entries, porcupine.Operation{Input: &history[i], Call: int64(2 * i), Return: int64(2*i + 1)})
			}
			model := rules{rank: map[string]int{"a": 0, "b": 1, "c": 2, "d": 3}}.model()
			if !porcupine.CheckOperations(model, entries[:len(entries)-1]) {
				t.Error("the correct part was refused")
			}
			if porcupine.CheckOperations(model, entries) {
				t.Error("the whole was accepted")
			}
		})
	}
	if *long {
		catchBrokenServers(t)
	}
}
