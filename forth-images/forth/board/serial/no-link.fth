\ The host link of a board that has none. The greeting gets no answer, so nothing is ever received.

' DROP ALIAS SEND ( byte -- )
' DROP ALIAS TELL ( command -- )
' 2DROP ALIAS RECEIVE ( addr u -- )
: HEARD? ( -- flag )  FALSE ;
: OPEN-PORT ( -- ) ;
