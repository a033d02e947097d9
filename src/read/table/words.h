/* What the words in a table say about a row or a column. Case is ignored. */
#ifndef READ_TABLE_WORDS_H
#define READ_TABLE_WORDS_H

#include "read/table/sheet.h"

/* Year, date or period, which never name an asset. */
bool word_names_periods(text_span heading);

/* Month, time and the like, and index, n and the like. These may also be tickers. */
bool word_suggests_time(text_span heading);
bool word_suggests_count(text_span heading);

/* What pandas leaves above its index: nothing, or Unnamed: 0 once it has read that back. */
bool word_heads_index(text_span heading);

/* 1 for True or Yes, 0 for False or No, and otherwise -1. */
int word_truth(text_span cell);

/* Ticker, fund and the like. */
bool word_names_assets(text_span heading);

/* Open, Close, Volume and the other figures that a quotation has. */
bool word_is_quote_field(text_span heading);

/* Whether the label is Total, Mean or the like, and whether it only holds such a word. */
bool word_is_summary(text_span label);
bool word_mentions_statistic(text_span label);

/* An empty cell, a usual spelling such as NA, or one of the stated ones. */
bool word_is_missing(text_span cell, const word_list *stated);

#endif
