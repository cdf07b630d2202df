def search(text, pattern):
    """Returns the first position of the pattern, or -1."""
    for start in range(len(text) - len(pattern) + 1):
        matched = 0
        while matched < len(pattern) and text[start + matched] == pattern[matched]:
            matched += 1
        if matched == len(pattern):
            return start
    return -1
