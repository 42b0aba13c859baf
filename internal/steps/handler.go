package steps

import (
	"fmt"
	"reflect"
)

// A handler calls the function of an entry.
type handler struct {
	function reflect.Value
	needs    func(Call) result
	newCall  func(Call) reflect.Value
}

// check returns an error unless the function takes just the call and the values of the parameters, and returns a result.
func (h *handler) check(callType reflect.Type, parameters []*Parameter) error {
	takes := []reflect.Type{callType}
	for _, p := range parameters {
		takes = append(takes, p.valueType)
	}
	want := reflect.FuncOf(takes, []reflect.Type{reflect.TypeFor[result]()}, false)
	switch {
	case h.function.Kind() != reflect.Func || h.function.IsNil():
		return fmt.Errorf("it has no function; the phrase needs a %s", want)
	case !h.function.Type().AssignableTo(want):
		return fmt.Errorf("its function is a %s; the phrase needs a %s", h.function.Type(), want)
	}
	return nil
}

// run reads the arguments anew each time, so that scenarios which run side by side share no value.
func (h *handler) run(c Call, parameters []*Parameter, arguments []string) result {
	if h.needs != nil {
		if r := h.needs(c); !r.Holds() {
			return r
		}
	}
	values := []reflect.Value{h.newCall(c)}
	for i, p := range parameters {
		value, r := p.value(c, arguments[i])
		if !r.Holds() {
			return r
		}
		values = append(values, value)
	}
	r, _ := reflect.TypeAssert[result](h.function.Call(values)[0]) // check has seen to the type
	return r
}
