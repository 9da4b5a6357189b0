/** The tabs of the GraphiQL page. Each takes its title from the operation's name. */
export const EXAMPLES = [
  `# Forty books, two services, three calls.
# The terminal shows each call.
query CrossService {
  books {
    title
    authors {
      name
      country {
        name
      }
    }
  }
}`,

  `# Each book holds one language code.
# Each code is sent once.
query ToOne {
  books {
    title
    language {
      name
      native
    }
  }
}`,

  `# A book lists its authors' ids,
# and that one list joins both ways.
query ManyToMany {
  author(id: "twain") {
    books {
      title
      authors {
        name
      }
    }
  }
}`,

  `# The join passes "since" on to the library.
query Parameter {
  authors {
    name
    books(since: 1890) {
      title
      year
    }
  }
}`,

  `# book(id:) takes only one id at a time.
# The look-ups still travel in one request.
query Unbatched {
  books(authorIds: ["carroll", "dumas", "twain"]) {
    title
    sequelTo {
      title
    }
  }
}`,

  `# The library knows nothing of continents. The
# atlas finds the countries first.
query Filter {
  authors(where: { country: { continent: "AS" } }) {
    name
    country {
      name
    }
  }
}`,

  `# Review is the gateway's own code-first type.
# @Join gives it a book.
query Decorator {
  reviews {
    stars
    text
    book {
      title
    }
  }
}`,

  `# The gateway computes "label" from a book's
# title and year, which it fetches for that.
query Computed {
  books {
    label
  }
}`,

  `# A Nest guard protects one of the library's fields.
# To see it, put { "x-role": "staff" } under Headers.
query Guarded {
  book(id: "dracula") {
    title
    shelf
  }
}`,

  `# Joins work in a mutation's payload.
mutation AddReview {
  addReview(bookId: "dracula", stars: 4, text: "Best read by daylight.") {
    book {
      title
      reviews {
        stars
        text
      }
    }
  }
}`,

  `# Joins work in each event. Run this, then
# run AddReview in a second window.
subscription Live {
  reviewAdded {
    stars
    book {
      title
      authors {
        name
        country {
          name
        }
      }
    }
  }
}`,
];
