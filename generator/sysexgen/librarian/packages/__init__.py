"""How the librarian reaches generated packages, whichever release wrote them."""
