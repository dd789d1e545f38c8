"""What would mend the members that no bars can. Larger sections are designed, for the forces that they would draw."""
