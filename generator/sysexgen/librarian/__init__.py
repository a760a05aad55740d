"""Files, decoded documents and ports. It works on any generated package, through that package alone."""
