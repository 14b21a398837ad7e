"""What the headings, labels and totals of a table mean, be it a pandas frame or a file."""
