"""What goes beyond the paper. A reader of its algorithm can skip all of this.

own.py        compiled creation for a problem with the user's cost function
improving.py  local search on each new solution
stages.py     create and update as two calls, for those two
rivals.py     random search, a hill climber and simulated annealing, as data
walks.py      the engines that run them
revisions.py  where revision 2 of local search and the rivals makes other runs than revision 1
choice.py     which of these engines a problem and a scheme get
budget.py     runs that are measured in evaluations or in seconds
"""
