"""What a result rests on, in the words and tables of its report."""
