solid cube
endsolid cube
