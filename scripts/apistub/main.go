// Command apistub prints the exported declarations of the module's public packages, as a
// txtar archive of Go files that compile. It is the record of a release that apidiff compares
// later trees with. Unlike export data, it can be reviewed, and no later Go fails to read it.
//
// Run it in the module's root.
package main

import (
	"bytes"
	"fmt"
	"go/format"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(w io.Writer) error {
	list := exec.Command("go", "list", "-deps", "-export", "-f",
		`{{.ImportPath}}|{{.Export}}|{{if and (not .DepOnly) (ne .Name "main")}}{{.Module.Path}}{{end}}`, "./...")
	list.Stderr = os.Stderr
	listed, err := list.Output()
	if err != nil {
		return err
	}
	compiled, public := map[string]string{}, map[string]string{} // by import path: the export data, and the folder
	for line := range strings.Lines(string(listed)) {
		fields := strings.Split(strings.TrimSpace(line), "|")
		path, module := fields[0], fields[2]
		if compiled[path] = fields[1]; module != "" && !isInternal(path) {
			public[path] = "." + strings.TrimPrefix(path, module)
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range slices.Sorted(maps.Keys(public)) {
		pkg, err := packages.Import(path)
		if err != nil {
			return err
		}
		source, err := stubOf(pkg)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if _, err := fmt.Fprintf(w, "-- %s/api.go --\n%s", public[path], source); err != nil {
			return err
		}
	}
	return nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// stub is the source of one package, as far as its users can see it.
type stub struct {
	pkg     *types.Package
	imports map[string]bool
	body    bytes.Buffer
}

func stubOf(pkg *types.Package) ([]byte, error) {
	s := &stub{pkg: pkg, imports: map[string]bool{}}
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			s.declare(pkg.Scope().Lookup(name))
		}
	}
	source := fmt.Appendf(nil, "package %s\n", pkg.Name())
	for _, path := range slices.Sorted(maps.Keys(s.imports)) {
		source = fmt.Appendf(source, "import %q\n", path)
	}
	return format.Source(append(source, s.body.Bytes()...))
}

// qualify takes an internal package's type for this package's own, which has an alias of it.
func (s *stub) qualify(other *types.Package) string {
	if other == s.pkg || isInternal(other.Path()) {
		return ""
	}
	s.imports[other.Path()] = true
	return other.Name()
}

func (s *stub) spell(t types.Type) string { return types.TypeString(t, s.qualify) }

func (s *stub) declare(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		kind := ""
		if basic, ok := o.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
			kind = s.spell(o.Type())
		}
		fmt.Fprintf(&s.body, "const %s %s = %s\n", o.Name(), kind, strings.Replace(o.Val().ExactString(), "/", fraction(o), 1))
	case *types.TypeName:
		s.declareType(o)
	default:
		fmt.Fprintln(&s.body, types.ObjectString(o, s.qualify))
	}
}

// fraction returns the stroke of a constant's exact value, which must not divide integers.
func fraction(c *types.Const) string {
	if c.Type().Underlying().(*types.Basic).Info()&types.IsFloat != 0 {
		return ".0/"
	}
	return "/"
}

func (s *stub) declareType(name *types.TypeName) {
	t := types.Unalias(name.Type())
	if named, ok := t.(*types.Named); name.IsAlias() && (!ok || !isInternal(named.Obj().Pkg().Path())) {
		fmt.Fprintf(&s.body, "type %s = %s\n", name.Name(), s.spell(t))
		return
	}
	definition := s.spell
	switch t.Underlying().(type) {
	case *types.Struct:
		definition = s.spellFields
	case *types.Interface:
		definition = s.spellMethods
	}
	fmt.Fprintf(&s.body, "type %s %s\n", name.Name(), definition(t.Underlying()))
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m := method.Obj(); m.Exported() {
			receiver := name.Name()
			if types.NewMethodSet(t).Lookup(nil, m.Name()) == nil {
				receiver = "*" + receiver
			}
			fmt.Fprintf(&s.body, "func (%s) %s%s\n", receiver, m.Name(), strings.TrimPrefix(s.spell(m.Type()), "func"))
		}
	}
}

// spellMethods keeps of an interface's unexported methods only that no user can implement it.
func (s *stub) spellMethods(t types.Type) string {
	var lines strings.Builder
	sealed := false
	for m := range t.(*types.Interface).Methods() {
		if m.Exported() {
			fmt.Fprintf(&lines, "%s%s\n", m.Name(), strings.TrimPrefix(s.spell(m.Type()), "func"))
		} else {
			sealed = true
		}
	}
	if !sealed {
		return s.spell(t)
	}
	return "interface {\n" + lines.String() + "sealed()\n}"
}

// spellFields keeps of a struct's unexported fields only whether they forbid ==.
func (s *stub) spellFields(t types.Type) string {
	fields := s.exportedFields(t.(*types.Struct))
	hidden := func(f *types.Var) bool { return !f.Exported() && !types.Comparable(f.Type()) }
	if slices.ContainsFunc(slices.Collect(t.(*types.Struct).Fields()), hidden) {
		fields += "_ func()\n"
	}
	return "struct {\n" + fields + "}"
}

func (s *stub) exportedFields(t *types.Struct) string {
	var lines strings.Builder
	for f := range t.Fields() {
		switch inner, isStruct := f.Type().Underlying().(*types.Struct); {
		case f.Exported() && f.Embedded():
			fmt.Fprintln(&lines, s.spell(f.Type()))
		case f.Exported():
			fmt.Fprintln(&lines, f.Name(), s.spell(f.Type()))
		case f.Embedded() && isStruct:
			lines.WriteString(s.exportedFields(inner))
		}
	}
	return lines.String()
}
