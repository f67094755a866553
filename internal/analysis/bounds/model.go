package bounds

import "aotps/engine"

// A Bounder is a unit for whose model the paper proves more than its encoding
// shows. Its method takes the place of [Of].
type Bounder interface {
	Bound(s *engine.System, c engine.Classes, q engine.Question) Bound
}
