// The types that the shell and the views share. A view names one as `import('../types.js').App`.

/**
 * @typedef {object} Remark
 * @property {string} code
 * @property {'note' | 'warning'} level
 * @property {{segment?: string, method?: string, origin?: string, lag?: string}} where
 * @property {string} text
 */

/**
 * One change to the review file, as the library's ReviewEdit.
 * @typedef {object} Edit
 * @property {string} [line] Empty: the defaults.
 * @property {string} [method]
 * @property {string} [origins]
 * @property {string[]} [table] The path of any other table.
 * @property {string} [key]
 * @property {'set' | 'remove' | 'add' | 'drop'} [action]
 * @property {unknown} [value]
 * @property {string} [reason]
 */

/**
 * @typedef {object} LineState
 * @property {string} name
 * @property {number} reserve
 * @property {number | null} saved_reserve
 * @property {string[]} methods
 * @property {string[]} unfitted
 */

/**
 * @typedef {object} ChangedLine
 * @property {boolean} is_added Otherwise it was removed.
 * @property {number} number
 * @property {string} text
 * @property {string} table The header that it is under, if any.
 */

/**
 * As the library's DraftChange.
 * @typedef {object} Change
 * @property {string} words
 * @property {number} effect
 * @property {string} reason
 * @property {string} old_reason
 * @property {{line: string, subject: string, choice: string, reason: string}[]} lost
 * @property {{line: string, method: string, effect: number, has_weight: boolean, error: string}[]} methods
 */

/**
 * @typedef {object} State
 * @property {number} revision
 * @property {string} file
 * @property {string} title
 * @property {string | null} currency
 * @property {number} reserve
 * @property {number} saved_reserve
 * @property {LineState[]} lines
 * @property {boolean} can_undo
 * @property {boolean} can_redo
 * @property {boolean} changed_on_disk
 * @property {string[]} [changed_inputs] The other files that have changed since they were read.
 * @property {ChangedLine[]} unsaved
 * @property {Change[]} history From the oldest.
 */

/**
 * Where the reader is. It is kept in the address, so Back and Reload work. `line` is always one of
 * the state's lines. The others may be empty, and `method` may be one that the line lacks.
 * @typedef {object} Place
 * @property {string} view
 * @property {string} line
 * @property {string} method
 * @property {string} origin
 * @property {string} lag
 */

/** @typedef {Record<string, string | number | undefined>} Query */

/**
 * What a view is given.
 * @typedef {object} App
 * @property {State} state
 * @property {Place} place
 * @property {(place: Partial<Place>) => void} go Keeps what is not named, but for the origin and
 *   lag of another line.
 * @property {(place: Partial<Place>) => string} link The `href` of the same.
 * @property {(name: string, query?: Query) => Promise<any>} view The server's figures. While
 *   `render` waits for them, what it last gave stays in place, marked as stale.
 * @property {(name: string, query?: Query) => {data: any, stale: boolean}} later For figures that
 *   wait for the whole review, in a view that should not. It gives the last ones at once, or null,
 *   and the view is drawn again when today's arrive. Give stale ones the class `stale`.
 * @property {(edits: Edit[], control?: Element | null, note?: string) => Promise<boolean>} edit Queues a
 *   change. False if it is refused, and the reason is then shown beside `control`. A note is shown
 *   until the next change.
 * @property {(control: Element, words: string) => void} refuse Shows a message of the view's own.
 * @property {() => void} redraw Calls `render` again.
 */

/**
 * A file in views/. `render` is called again after each change. The focus, the scroll and whether a
 * `details` is open are kept by each element's `id`.
 * @typedef {object} View
 * @property {(app: App) => Promise<Element>} render
 * @property {string} [styles] Its style sheet, such as 'views/book.css'.
 * @property {[string, string][]} [keys] Its own keys and what they do, for the list of keys.
 */

/** @typedef {'amount' | 'factor' | 'percent' | 'count' | 'general'} NumberStyle */

/**
 * One of the library's tables.
 * @typedef {object} Table
 * @property {Column[]} columns The first has the rows' labels.
 * @property {boolean} total Whether the last row is one.
 */

/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} heading
 * @property {NumberStyle | null} style Null for words.
 * @property {(string | number | null)[]} values
 */

/**
 * An option's one description, with the value in force. Values are as the review file has them.
 * @typedef {object} Option
 * @property {string} name
 * @property {string} kind As the library's OptionKind: 'flag', 'number', 'cells' and so on.
 * @property {string} form
 * @property {string[]} choices
 * @property {string} help
 * @property {string} group
 * @property {boolean} required
 * @property {unknown} default Null if it has none.
 * @property {unknown} value Null if it is not given.
 * @property {'own' | 'inherited' | 'default'} source
 */

export {};
