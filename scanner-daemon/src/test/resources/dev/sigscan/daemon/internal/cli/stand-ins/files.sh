# Makes the signatures, and the files that every command line starts with.
set -e
umask 022
marker=harmless-test-marker
sign() { echo "$1:0:*:$(printf %s "$2" | od -An -tx1 | tr -d ' \n')"; }

mkdir db template
{
  sign Test.Marker $marker
  sign Test.Second second-harmless-text
  sign Email.Phishing.Test-1 phishing-harmless-text
  sign HTML.Phishing.Test-1 phishing-harmless-page
} >db/test.ndb
{
  sign PUA.Win.Tool.Test-1 unwanted-harmless-tool
  sign PUA.Win.Packer.Test-1 unwanted-harmless-packer
} >db/test.ndu
sign Test.Other 'nothing to see' >other.ndb

cd template
mkdir -p tree/sub/deep far q hollow links kinds
echo 'nothing to see here' >good
echo "xx $marker" >bad
echo "$marker and second-harmless-text" >both
echo hi >tiny
: >empty
cp good bad empty tree
cp good tree/sub/good.txt
cp bad tree/sub/bad
cp bad tree/sub/deep/bad.exe
cp bad far/away
cp bad bad.skip
ln -s ../bad links/to-bad
ln -s ../good links/to-good
ln -s ../far links/to-far
ln -s nowhere links/dangling
ln -s self links/self
ln -s fifo links/to-fifo
mkfifo links/fifo

cd kinds
echo unwanted-harmless-tool >tool
echo unwanted-harmless-packer >packer
echo phishing-harmless-text >phishing
echo phishing-harmless-page >page
# Long enough to be compressed, so that no archive shows the marker in its own bytes.
seq 3000 >long
seq 2 3000 >long2
cat long ../bad >marked
zip -q one.zip marked
zip -q two.zip one.zip
zip -q three.zip two.zip
zip -q many.zip long long2 marked
zip -q -P secret locked.zip long
cp locked.zip mixed.zip
zip -q mixed.zip marked
7z a -psecret locked.7z long >/dev/null
7z a -psecret -mhe=on hidden.7z long >/dev/null
qpdf --empty --encrypt user owner 256 -- locked.pdf
tar czf marked.tgz marked
head -c 100000 /dev/zero | cat - ../bad >large
head -c 65536 large >full
