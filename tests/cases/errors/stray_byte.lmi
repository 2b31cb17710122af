# A control byte in the text.
# expect status: error
# expect line: 6
# expect message: 0x01
# source: doc/language.md.
a = 
