package mail

import (
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	texttemplate "text/template"
)

// Each NAME.txt in this folder is one mail. Its HTML is made from its text.
//
//go:embed templates
var builtInFiles embed.FS

const (
	layoutFile     = "layout.html"
	paragraphsFile = "paragraphs.html"
)

// template is a text or an HTML template.
type template interface {
	Execute(w io.Writer, data any) error
}

// Templates is the set of templates that mail is made from, by file name.
type Templates struct {
	files map[string]template
}

// builtIn is parsed on first use, as a command that sends no mail does not need it.
var builtIn = sync.OnceValue(func() *Templates {
	t := &Templates{files: map[string]template{}}
	for name, text := range builtInTexts() {
		parsed, err := parseTemplate(name, text)
		if err != nil {
			panic(err)
		}
		t.files[name] = parsed
	}
	return t
})

var builtInTexts = sync.OnceValue(func() map[string]string {
	texts := map[string]string{}
	paths, _ := fs.Glob(builtInFiles, "templates/*") // The pattern is well formed.
	for _, file := range paths {
		text, _ := builtInFiles.ReadFile(file)
		texts[path.Base(file)] = strings.ReplaceAll(string(text), "\r\n", "\n") // Git on Windows may have changed the line ends.
	}
	return texts
})

// Names lists the mails that the server can send.
func Names() []string {
	var names []string
	for file := range builtInTexts() {
		if name, isMail := strings.CutSuffix(file, ".txt"); isMail {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Replaceable lists the file names that ParseTemplates takes.
func Replaceable() []string {
	files := []string{layoutFile}
	for _, name := range Names() {
		files = append(files, name+".txt", name+".html")
	}
	return files
}

// BuiltIn returns the built-in files that an operator can copy and edit, by name.
func BuiltIn() map[string]string {
	texts := maps.Clone(builtInTexts())
	delete(texts, paragraphsFile)
	return texts
}

func parseTemplate(file, text string) (template, error) {
	if strings.HasSuffix(file, ".html") {
		return htmltemplate.New(file).Option("missingkey=error").Parse(text)
	}
	return texttemplate.New(file).Option("missingkey=error").Parse(text)
}

// ParseTemplates returns the built-in templates with some replaced. The keys of texts
// are from Replaceable. It makes every mail once, so that a mistake shows at the start.
// An error begins with the name of the file at fault.
func ParseTemplates(texts map[string]string) (*Templates, error) {
	t := &Templates{files: maps.Clone(builtIn().files)}
	for _, file := range slices.Sorted(maps.Keys(texts)) {
		parsed, err := parseTemplate(file, texts[file])
		if err != nil {
			return nil, tidyTemplateError(err)
		}
		t.files[file] = parsed
	}
	for _, name := range Names() {
		if err := t.try(name); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// try makes a mail with and without its optional values, and checks that the link or code is in both parts.
func (t *Templates) try(name string) error {
	example := Example(name)
	var content *Content
	for _, site := range []Site{{Name: "Acme"}, exampleSite} {
		var err error
		if content, err = t.Render(site, example); err != nil {
			return err
		}
	}
	htmlFile := name + ".html"
	if t.files[htmlFile] == nil {
		htmlFile = layoutFile
	}
	for _, needed := range []struct{ field, text string }{{"Link", example.Link}, {"Code", example.Code}} {
		switch {
		case !strings.Contains(content.Text, needed.text):
			return fmt.Errorf("%s.txt: the mail is of no use without {{.%s}}: add it to the body", name, needed.field)
		case !strings.Contains(content.HTML, needed.text) && htmlFile == layoutFile:
			return fmt.Errorf("%s: add {{.Content}} where the body of each mail belongs", layoutFile)
		case !strings.Contains(content.HTML, needed.text):
			return fmt.Errorf("%s: the mail is of no use without {{.%s}}: add it", htmlFile, needed.field)
		}
	}
	return nil
}

var (
	action = regexp.MustCompile(`\{\{.*?\}\}`)
	field  = regexp.MustCompile(`\.([A-Z]\w*)`)
)

// fieldsOf lists the values that the built-in template of a mail uses. They are the ones that its sender gives.
func fieldsOf(name string) []string {
	var fields []string
	actions := strings.Join(action.FindAllString(builtInTexts()[name+".txt"], -1), " ")
	for _, match := range field.FindAllStringSubmatch(actions, -1) {
		fields = append(fields, match[1])
	}
	return fields
}

var (
	libraryPrefix = regexp.MustCompile(`^(html/)?template: ?`)
	missingKey    = regexp.MustCompile(`executing "[^"]*" at <[^>]*>: map has no entry for key "(\w+)"`)
)

// tidyTemplateError leaves "file:line: problem", the form that editors follow.
func tidyTemplateError(err error) error {
	return errors.New(libraryPrefix.ReplaceAllString(err.Error(), ""))
}

// execute runs one file. If it uses an unknown value, the error lists the known ones.
func (t *Templates) execute(file string, values map[string]any) (string, error) {
	var out strings.Builder
	err := t.files[file].Execute(&out, values)
	if err == nil {
		return out.String(), nil
	}
	known := strings.Join(slices.Sorted(maps.Keys(values)), ", ")
	return "", tidyTemplateError(errors.New(missingKey.ReplaceAllString(err.Error(), "there is no value named $1 (values here: "+known+")")))
}
