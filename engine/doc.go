// Package engine decides reachability in alternating ordered tree-pushdown
// systems (Clemente, Parys, Salvati and Walukiewicz, FSTTCS 2015).
//
// Build a [System], ask [Decide] a [Question], and follow the [Witness] of a
// positive answer. The package reads no text and does no I/O.
package engine
