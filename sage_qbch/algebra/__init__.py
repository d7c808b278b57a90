"""Fields, embeddings, roots of unity and polynomials. Nothing here knows a code class."""
