# status optimal
# objective 7
a 3
b -1
