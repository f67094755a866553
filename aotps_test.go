package aotps

import (
	"context"
	"errors"
	"testing"

	"aotps/engine"
)

func TestCheck(t *testing.T) {
	const moped = "(p <a>)\np <a> --> q <b>\n"
	file := Load("system.pds", []byte(moped), &Options{Target: "q:b"})
	if result, err := file.Check(t.Context(), "property", engine.Options{}); err != nil || !result.Holds {
		t.Errorf("got %+v, %v", result, err)
	}
	for _, name := range []string{"", "other"} {
		if _, err := file.Check(t.Context(), name, engine.Options{}); err == nil {
			t.Errorf("found a check named %q", name)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := file.Check(cancelled, "property", engine.Options{}); err != nil || result.Verdict != engine.Unknown || !errors.Is(result.Reason, context.Canceled) {
		t.Errorf("when cancelled, got %+v, %v", result, err)
	}
	if _, err := Load("system.pds", []byte(moped), nil).Check(t.Context(), "property", engine.Options{}); err == nil {
		t.Error("checked a file without a target")
	}
}
