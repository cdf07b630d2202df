def build_lps(pattern):
    lps = [0] * len(pattern)
    border = 0
    for i in range(1, len(pattern)):
        while border > 0 and pattern[i] != pattern[border]:
            border = lps[border - 1]
        border = border + 1 if pattern[i] == pattern[border] else 0
        lps[i] = border
    return lps


def search(text, pattern):
    lps = build_lps(pattern)
    matched = 0
    for end, letter in enumerate(text, start=1):
        while matched > 0 and letter != pattern[matched]:
            matched = lps[matched - 1]
        if letter == pattern[matched]:
            matched += 1
        if matched == len(pattern):
            yield end - matched
            matched = lps[matched - 1]
