Maximize
 profit: 3 chairs + stools + 2 tables
Subject To
 wood:      chairs +   stools + 3 tables <= 30
 labour:  2 chairs + 2 stools + 5 tables <= 24
 machine: 4 chairs +   stools + 2 tables <= 36
End
