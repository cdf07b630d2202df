// Package kmp holds Knuth-Morris-Pratt search, once for each way that its table
// is written, and small tools built on that table. It is also known as the LPS
// array, the next array and the failure function.
//
// A border of a string is a proper prefix that is also a suffix. After a
// mismatch, the longest border of the matched part is still matched, so the
// search slides the pattern and never moves back in the text. Every comparison
// advances the text or the pattern, which makes at most 2n of them.
//
// Search takes O(n) time after O(m) time and space for the table. Choose it for
// a stream that comes a few bytes at a time, for elements that are not bytes, or for
// a bound that is easy to prove. With larger pieces, any quick search with an overlap beats it.
package kmp
