# status optimal
a 1
\x20b 1
