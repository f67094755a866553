package engine

import (
	"fmt"
	"math/rand/v2"
)

// newTypedCase gives each child of a symbol a fixed order, as the encodings
// do. Closures of low order are then opened beside kept siblings, and passed
// round loops, far more often than in newRandomCase.
func newTypedCase(seed uint64) *randomCase {
	c := &randomCase{System: NewSystem(), rand: rand.New(rand.NewPCG(seed, 2)), single: true}
	orders := 2 + int(seed%2)
	childOrders := map[Symbol][]int{}
	ofOrder := make([][]Symbol, orders+1)
	declare := func(order int, children ...int) Symbol {
		symbol := c.AddSymbol(fmt.Sprint("s", len(c.symbols)), len(children), order)
		childOrders[symbol], ofOrder[order] = children, append(ofOrder[order], symbol)
		return symbol
	}
	anyOrder := func() int { return 1 + c.rand.IntN(orders) }
	for order := 1; order <= orders; order++ {
		declare(order)
		declare(order)
		declare(order, anyOrder())
	}
	var openers []Symbol
	for order := 1; order < orders; order++ {
		openers = append(openers, declare(orders, order, order+1, orders))
	}
	caller := declare(orders, 1, anyOrder())
	for i := range 2 + c.rand.IntN(2) {
		c.places = append(c.places, c.AddLocation(fmt.Sprint("p", i)))
	}

	var build func(order, depth int, variables []Term) Term
	build = func(order, depth int, variables []Term) Term {
		for range 3 {
			if len(variables) > 0 && (depth < 2 || c.chance(20)) {
				if v := pick(c, variables); c.order(v) == order {
					return v
				}
			}
		}
		symbol := ofOrder[order][c.rand.IntN(2)]
		if depth > 0 && c.chance(55+20*depth) {
			symbol = pick(c, ofOrder[order][2:])
		}
		var children []Term
		for _, childOrder := range childOrders[symbol] {
			children = append(children, build(childOrder, depth-1, variables))
		}
		return c.Apply(symbol, children...)
	}
	overVariables := func(symbol Symbol, lookahead Term, variables []Term) (Term, []Term) {
		var children []Term
		for i, order := range childOrders[symbol] {
			if children = append(children, lookahead); i > 0 || lookahead == 0 {
				children[i] = c.AddVariable(fmt.Sprint("x", len(variables)), order)
				variables = append(variables, children[i])
			}
		}
		return c.Apply(symbol, children...), variables
	}
	addRules := func(left Term, variables []Term) {
		for _, from := range c.places {
			for percent := 95; c.chance(percent); percent = 40 {
				to := []Location{pick(c, c.places)}
				if c.chance(35) {
					to = append(to, pick(c, c.places))
				}
				c.AddRule(Rule{From: from, Left: left, Right: build(orders, 1+c.rand.IntN(3), variables), To: to})
			}
		}
	}
	addRules(overVariables(caller, 0, nil))
	addRules(overVariables(ofOrder[orders][1], 0, nil))
	addRules(overVariables(ofOrder[orders][2], 0, nil))
	for _, opener := range openers {
		for _, closure := range ofOrder[childOrders[opener][0]] {
			lookahead, variables := overVariables(closure, 0, nil)
			addRules(overVariables(opener, lookahead, variables))
		}
	}

	start := c.Apply(caller, build(1, 2, nil), build(childOrders[caller][1], 2, nil))
	c.start = Config{c.places[0], c.instantiate(start, map[Term]*Tree{})}
	c.question = Question{Start: []Configs{{c.places[0], start}}, Target: []Configs{{pick(c, c.places), c.Apply(ofOrder[orders][0])}}}
	return c
}
