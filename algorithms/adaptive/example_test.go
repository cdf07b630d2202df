package adaptive_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/needlebench/needlebench/algorithms/adaptive"
)

func Example() {
	fmt.Println(adaptive.Index("haystack with a needle", "needle"), adaptive.Count("aaaaa", "aa"))
	// Output: 16 2
}

func Example_keywordFilter() {
	keywords := []string{"error", "ошибка"}
	filter := adaptive.MustCompile(keywords, adaptive.Options{Unicode: true, Words: true})

	for _, line := range []string{"ERROR: no disk", "no errors", "Ошибка сети"} {
		if match, found := filter.FindString(line); found {
			fmt.Printf("%s: %s\n", keywords[match.Pattern], line)
		}
	}
	// Output:
	// error: ERROR: no disk
	// ошибка: Ошибка сети
}

// Secrets that overlap are replaced as one.
func Example_redacting() {
	secrets := adaptive.MustCompile([]string{"hunter2", "hunter2-prod", "2024", "4f9c1e77"}, adaptive.Options{})
	stars := func(adaptive.Match) string { return "***" }

	fmt.Println(secrets.ReplaceString("old hunter2, new hunter2-prod, build-2024f9c1e77", stars))
	// Output: old ***, new ***, build-***
}

func ExampleNewReplacer() {
	fmt.Println(adaptive.NewReplacer("colour", "color", "grey", "gray").Replace("a grey colour"))
	// Output: a gray color
}

func ExampleSet_ReplaceWriter() {
	secrets := adaptive.MustCompile([]string{"hunter2"}, adaptive.Options{})
	out := secrets.ReplaceWriter(os.Stdout, func(adaptive.Match) string { return "***" })

	for _, piece := range []string{"password=hun", "ter2\n"} {
		if _, err := io.WriteString(out, piece); err != nil {
			log.Fatal(err)
		}
	}
	if err := out.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: password=***
}

func ExampleSet_FindAllReader() {
	words := adaptive.MustCompile([]string{"hay", "needle"}, adaptive.Options{})
	stream := io.MultiReader(strings.NewReader("hay with a nee"), strings.NewReader("dle"))

	for match, err := range words.FindAllReader(stream) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%+v\n", match)
	}
	// Output:
	// {Pattern:0 Start:0 End:3}
	// {Pattern:1 Start:11 End:17}
}

func ExampleSet_AppendWhich() {
	rules := adaptive.MustCompile([]string{"timeout", "denied", "access denied"}, adaptive.Options{})
	fmt.Println(rules.AppendWhichString(nil, "access denied, access denied"))
	// Output: [1 2]
}
