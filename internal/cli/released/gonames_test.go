package released

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

const module = "github.com/mmspec/mmspec"

// goNames lists what another module can import, with its types.
func goNames(t *testing.T, tree string) (lines []string) {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}", "./...")
	list.Dir, list.Stderr = tree, os.Stderr
	output, err := list.Output()
	testkit.Must(t, err)
	compiled := map[string]string{}
	var public []string
	for line := range strings.Lines(string(output)) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		path, name, file := cells[0], cells[1], cells[2]
		compiled[path] = file
		if strings.HasPrefix(path, module) && !isInternal(path) && name != "main" && file != "" {
			public = append(public, path)
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range public {
		p, err := packages.Import(path)
		testkit.Must(t, err)
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe("go "+strings.TrimPrefix(path, module+"/")+"."+name, object)...)
			}
		}
	}
	return lines
}

func isInternal(path string) bool { return strings.Contains(path, "/internal/") }

func describe(name string, object types.Object) []string {
	if _, isType := object.(*types.TypeName); !isType {
		return []string{name + " " + typeText(object.Type())}
	}
	lines := []string{name}
	named := types.Unalias(object.Type())
	if fields, isStruct := named.Underlying().(*types.Struct); isStruct {
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	}
	if !types.IsInterface(named) {
		named = types.NewPointer(named)
	}
	for method := range types.NewMethodSet(named).Methods() {
		isBorrowed := len(method.Index()) > 1 && isInternal(method.Obj().Pkg().Path())
		if method.Obj().Exported() && !isBorrowed {
			lines = append(lines, name+"."+method.Obj().Name()+" "+typeText(method.Type()))
		}
	}
	return lines
}

// typeText leaves out what no caller can rely on: the names of parameters, and the packages of types.
func typeText(t types.Type) string {
	if f, isFunc := t.(*types.Signature); isFunc {
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, func(*types.Package) string { return "" })
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var variables []*types.Var
	for v := range tuple.Variables() {
		variables = append(variables, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(variables...)
}
