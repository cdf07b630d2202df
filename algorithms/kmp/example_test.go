package kmp_test

import (
	"fmt"

	"github.com/needlebench/needlebench/algorithms/kmp"
)

func ExampleLengthTable() {
	for _, pattern := range []string{"ababxababxg", "aabcaa", "aaca", "ababc"} {
		fmt.Println(kmp.LengthTable([]byte(pattern)))
	}
	// Output:
	// [0 0 1 2 0 1 2 3 4 5 0]
	// [0 1 0 0 1 2]
	// [0 1 0 1]
	// [0 0 1 2 0]
}

func ExampleSentinelTable() {
	fmt.Println(kmp.SentinelTable([]byte("ababxababxg")))
	// Output: [-1 0 0 1 2 0 1 2 3 4 5 0]
}

func ExampleIndexTable() {
	fmt.Println(kmp.IndexTable([]byte("ababxababxg")))
	// Output: [-1 -1 0 1 -1 0 1 2 3 4 -1]
}

func ExampleIndex() {
	fmt.Println(kmp.Index("abababc", "ababc"), kmp.Index("abc", ""), kmp.Index("abc", "d"))
	// Output: 2 0 -1
}

func ExamplePositions() {
	fmt.Println(kmp.Positions([]rune("ABABA"), []rune("ABA")), kmp.Positions([]int{1, 2}, nil))
	// Output: [0 2] []
}

func ExampleLongestBorder() {
	fmt.Println(kmp.LongestBorder("abcdeabc"), kmp.LongestBorder("ababab"))
	// Output: abc abab
}

func ExampleIsRepetition() {
	fmt.Println(kmp.IsRepetition("abab"), kmp.IsRepetition("aba"), kmp.IsRepetition("a"), kmp.IsRepetition(""))
	// Output: true false false false
}

func ExampleShortestPalindrome() {
	fmt.Println(kmp.ShortestPalindrome("aacecaaa"), kmp.ShortestPalindrome("abcd"))
	// Output: aaacecaaa dcbabcd
}

func ExampleRemoveAll() {
	fmt.Println(kmp.RemoveAll("daabcbaabcbc", "abc"), kmp.RemoveAll("abc", ""))
	// Output: dab abc
}

func ExampleRepeatsToContain() {
	fmt.Println(kmp.RepeatsToContain("abcd", "cdabcdab"), kmp.RepeatsToContain("ab", "aa"))
	// Output: 3 -1
}

func ExampleCountTrend() {
	fmt.Println(kmp.CountTrend([]int{1, 2, 3, 4, 5, 6}, []int{1, 1}))
	// Output: 4
}
