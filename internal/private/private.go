// Package private keeps a user's patterns, text, folders and commands out of the files that they may forward.
package private

import "fmt"

// A Text is one message in two forms. Full is for the terminal, and Public quotes nothing of the user's.
type Text struct{ Public, Full string }

// Plain is for a message that has nothing to hide.
func Plain(message string) Text { return Text{Public: message, Full: message} }

// Sprintf formats each form with that form of every argument that is a Text. The other arguments are public.
func Sprintf(format string, args ...any) Text {
	public, full := make([]any, len(args)), make([]any, len(args))
	for i, arg := range args {
		public[i], full[i] = arg, arg
		if text, is := arg.(Text); is {
			public[i], full[i] = text.Public, text.Full
		}
	}
	return Text{Public: fmt.Sprintf(format, public...), Full: fmt.Sprintf(format, full...)}
}

// Form returns one of the two.
func (t Text) Form(isFull bool) string {
	if isFull {
		return t.Full
	}
	return t.Public
}
