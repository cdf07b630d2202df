package matchertest

import (
	"reflect"
	"unsafe"
)

// A repointer moves a matcher's own copies of its patterns. A matcher searches
// with copies, so fencing the caller's patterns would show no read past their end.
type repointer struct {
	// placed has the new home of each pattern.
	placed  map[string][]byte
	visited map[unsafe.Pointer]bool
	undo    []func()
}

// walk follows pointers, fields and items. What only a closure or a map holds is out of its reach.
func (r *repointer) walk(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() && !r.visited[v.UnsafePointer()] {
			r.visited[v.UnsafePointer()] = true
			r.walk(v.Elem())
		}
	case reflect.Interface:
		r.walk(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			r.walk(v.Field(i))
		}
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			r.move(v)
			return
		}
		for i := range v.Len() {
			r.walk(v.Index(i))
		}
	}
}

// move spares a copy with room after it, as that may be there to be read.
func (r *repointer) move(v reflect.Value) {
	home := r.placed[string(v.Bytes())]
	if home == nil || v.Cap() > v.Len() || !v.CanAddr() {
		return
	}
	field := (*[]byte)(v.Addr().UnsafePointer())
	original := *field
	*field = home
	r.undo = append(r.undo, func() { *field = original })
}

func (r *repointer) restore() {
	for _, undo := range r.undo {
		undo()
	}
}
